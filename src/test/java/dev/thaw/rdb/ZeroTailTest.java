package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.RdbBytes;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZeroTailTest extends SnapshotFixture {
    @Test
    void aFileOfZerosIsCalledThat() {
        assertThat(refusalOf(write(new byte[10_000]))).contains("zero-filled").doesNotContain("salvage");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 300_000})
    void whereverTheZerosBeginSalvageGetsOnlyTrueKeys(int moreZeros) {
        byte[] sound = SpoiltFilesTest.opening()
                .stringKey("first", "one")
                .key(1, "list")
                .lengths(3)
                .strings("a", "b", "c")
                .key(16, "hash")
                .listpack("f", "v")
                .stringKey("last", "a longer value")
                .end()
                .bytes();
        List<String> keys = Reading.of(sound).keys();
        for (int from = 9; from <= sound.length - 9; from++) {
            Reading reading = Reading.of(Arrays.copyOf(Arrays.copyOf(sound, from), sound.length + moreZeros));

            assertThat(reading.keys())
                    .as("from %d", from)
                    .isEqualTo(keys.subList(0, reading.keys().size()));
            assertThat(reading.refusal()).as("from %d", from).contains("zero-filled from offset");
            assertThat(reading.refusal().contains("--salvage"))
                    .isEqualTo(!reading.keys().isEmpty());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 65_536, 131_072, 1_000_000})
    void zerosInAValueOrAsAChecksumAreData(int count) {
        RdbBytes summed =
                RdbBytes.version(11).key(0, "k").string(new byte[count]).end();
        RdbBytes unsummed = RdbBytes.version(11)
                .key(0, "k")
                .string(new byte[count])
                .raw(0xFF)
                .i64(0);

        assertThat(List.of(summed, unsummed))
                .allSatisfy(file -> assertThat(read(write(file.bytes())))
                        .containsExactly("0 k string [" + "\0".repeat(count) + "]"));
    }

    @Test
    void zerosAfterTheChecksumDoNoHarm() {
        byte[] sound = RdbBytes.version(11).stringKey("k", "v").end().bytes();

        assertThat(read(write(Arrays.copyOf(sound, 1_000_000)))).containsExactly("0 k string [v]");
        assertThat(metadata.checksum()).isEqualTo(ChecksumStatus.VERIFIED);
    }

    @Test
    void salvageIsNotOfferedForDamageInTheFirstKey() {
        assertThat(refusalOf(write(RdbBytes.version(11).key(0, "k").bytes())))
                .contains("ends too soon", "get another copy")
                .doesNotContain("salvage");
    }
}
