package dev.thaw.packed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RdbBytes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListpackTest {
    @ParameterizedTest(name = "{0} is {1}")
    @CsvSource({
        "7f01, 127",
        "c08002, 128",
        "dfff02, -1",
        "d00002, -4096",
        "f1001003, 4096",
        "f200008004, -8388608",
        "f30000800005, 8388608",
        "f4000000800000000009, 2147483648",
        "8330303704, 007"
    })
    void eachEntryTakesItsShortestForm(String hex, String text) {
        byte[] stored = RdbBytes.listpackOf(1, HexFormat.of().parseHex(hex));
        assertThat(new Listpack().add(Bytes.of(text)).serialize()).isEqualTo(Bytes.wrap(stored));
        Listpack read = Listpack.adopt(stored);
        assertThat(read.get(read.first()).text()).isEqualTo(text);
    }

    @Test
    void itBehavesAsAListUnderRandomChanges() {
        Random random = new Random(1);
        Listpack listpack = new Listpack();
        List<Bytes> model = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            int index = random.nextInt(model.size() + 1);
            Bytes element = random.nextBoolean()
                    ? Bytes.of(random.nextLong() >> random.nextInt(64))
                    : Bytes.of("x".repeat(random.nextInt(1 << random.nextInt(16))));
            if (index < model.size() && model.size() > random.nextInt(40)) {
                listpack.remove(listpack.positionOf(index), 1);
                model.remove(index);
            } else {
                listpack.insert(listpack.positionOf(index), element);
                model.add(index, element);
            }
            List<Bytes> read = new ArrayList<>();
            Listpack.adopt(listpack.serialize().toSharedArray()).forEach(read::add);
            assertThat(read).isEqualTo(model);
        }
    }
}
