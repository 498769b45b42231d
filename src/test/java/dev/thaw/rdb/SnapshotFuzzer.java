package dev.thaw.rdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The Jazzer target of the snapshot reader: any bytes either load or are refused with a sentence. */
public final class SnapshotFuzzer {
    private static final Path NAME = Path.of("fuzz.rdb");
    private static final int[] VERSIONS = {6, 9, 12, 15, 17, 82};

    private SnapshotFuzzer() {}

    /** Most inputs get a header and go unchecked by any checksum, or the fuzzer would never get past either. */
    public static void fuzzerTestOneInput(byte[] data) {
        int choice = data.length == 0 ? VERSIONS.length : data[0] & 7;
        RdbBytes file = choice < VERSIONS.length ? RdbBytes.version(VERSIONS[choice]) : new RdbBytes();
        read(
                file.raw(Arrays.copyOfRange(data, Math.min(1, data.length), data.length))
                        .bytes(),
                false);
    }

    static boolean loads(byte[] file) {
        return read(file, true);
    }

    /** Tries a cut at every offset. */
    static int shortestLoadingPrefix(byte[] file) {
        return IntStream.rangeClosed(0, file.length)
                .filter(length -> loads(Arrays.copyOf(file, length)))
                .findFirst()
                .orElseThrow();
    }

    private static boolean read(byte[] file, boolean verifyChecksum) {
        try (Snapshot reader =
                Snapshot.read(NAME, new ByteArrayInputStream(file), ReadOptions.inMemory(verifyChecksum))) {
            for (Optional<Entry> entry = reader.next(); entry.isPresent(); entry = reader.next()) {
                assertThat(SnapshotFixture.describe(entry.get())).isNotEmpty(); // What loads can be read in full.
            }
            return true;
        } catch (SnapshotException refusal) {
            return false;
        }
    }
}
