package dev.thaw.rdb.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class Crc64Test {
    @Test
    void longDataThatIsFoldedSumsAsItDoesByteByByte() {
        Random random = new Random(1);
        byte[] data = new byte[100_000];
        random.nextBytes(data);

        for (int round = 0; round < 50; round++) {
            int from = random.nextInt(100);
            int to = from + Crc64Folding.WORTHWHILE + (round < 10 ? round : random.nextInt(80_000));
            long start = random.nextLong();
            long expected = start;
            for (int at = from; at < to; at++) {
                expected = Crc64.update(expected, data, at, at + 1);
            }
            assertThat(Crc64.update(start, data, from, to)).isEqualTo(expected);
        }
    }
}
