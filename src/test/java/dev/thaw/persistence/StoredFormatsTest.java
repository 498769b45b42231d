package dev.thaw.persistence;

import dev.thaw.testing.ManualClock;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each release wrote must open, whole, in every later one. The fixtures are never regenerated. */
class StoredFormatsTest extends StorageFixture {
    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void theSnapshotAndTheLogOfFormat1Open(String appendonly) throws IOException {
        assertOpens("format-1", "--appendonly", appendonly);

        server.advance(Duration.between(ManualClock.START, Instant.parse("2101-01-01T00:00:00Z")));
        client.expect("SMEMBERS guests", "[\"lasting\"]");
    }

    @ParameterizedTest
    @CsvSource({"--appendonly, no", "--appendonly, yes", "--dbfilename, dump.jsonl"})
    void theModuleValuesOfFormat3Open(String flag, String value) throws IOException {
        assertOpens("format-3", flag, value);
    }

    private void assertOpens(String format, String... flags) throws IOException {
        Path fixture = Path.of("src/test/fixtures", format);
        try (Stream<Path> files = Files.walk(fixture)) {
            files.skip(1)
                    .forEach(
                            file -> Unchecked.run(() -> Files.copy(file, directory.resolve(fixture.relativize(file)))));
        }

        start(flags);

        for (String line : Files.readAllLines(fixture.resolve("expected.txt"))) {
            client.expect(line.split(" => ", 2)[0], line.split(" => ", 2)[1]);
        }
    }
}
