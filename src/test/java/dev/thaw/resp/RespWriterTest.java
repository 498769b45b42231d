package dev.thaw.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RespWriterTest {
    @Test
    void whateverIsWrittenSharedAndTakenBackComesOutInOrderInBoundedChunks() {
        Random random = new Random(1);
        RespWriter writer = new RespWriter();
        StringBuilder expected = new StringBuilder();
        for (int step = 0; step < 3000; step++) {
            String text = String.valueOf((char) ('a' + step % 26)).repeat(random.nextInt(1 << random.nextInt(19)));
            String bulk = "$" + text.length() + "\r\n" + text + "\r\n";
            switch (random.nextInt(6)) {
                case 0 -> {
                    writer.status(text);
                    expected.append('+').append(text).append("\r\n");
                }
                case 1 -> {
                    writer.request(List.of(Bytes.of(text)));
                    expected.append("*1\r\n").append(bulk);
                }
                case 2 -> {
                    expected.setLength(random.nextInt(expected.length() + 1));
                    writer.truncate(expected.length());
                }
                case 3 -> {
                    assertThat(ISO_8859_1.decode(writer.drain()).toString()).isEqualTo(expected.toString());
                    expected.setLength(0);
                }
                default -> {
                    writer.bulk(text);
                    expected.append(bulk);
                }
            }
            assertThat(writer.size()).isEqualTo(expected.length());
        }

        writer.truncate(0);
        writer.bulk("x".repeat(1 << 20));
        writer.drainTo(chunk -> assertThat(chunk.capacity()).isLessThan(128 * 1024));
    }
}
