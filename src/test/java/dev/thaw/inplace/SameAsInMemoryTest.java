package dev.thaw.inplace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.Thaw;
import dev.thaw.ThawException;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SameAsInMemoryTest extends InPlaceFixture {
    private static final int DATABASES = 12;

    static Stream<Path> samples() throws IOException {
        List<Path> found = new ArrayList<>();
        for (String folder : List.of("snapshots", "modules", "backups")) {
            try (Stream<Path> files = Files.walk(Prerequisites.shared(folder))) {
                files.filter(file -> Files.isDirectory(file)
                                ? folder.equals("backups")
                                : !file.toString().matches(".*\\.(md|jsonl|txt)"))
                        .sorted()
                        .forEach(found::add);
            }
        }
        return found.stream();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everySampleThatLoadsGivesTheSameDataAndTheSameSave(Path sample) {
        Thaw loaded;
        try {
            loaded = builder(sample, false).set("as-of", "snapshot").start();
        } catch (ThawException refused) {
            assertThatThrownBy(
                            () -> serveInPlace(
                                    sample,
                                    (server, client) -> assertThat(
                                                    client.call("DEBUG DIGEST").type())
                                            .isNotEqualTo('-')),
                            "in place too, for %s",
                            refused.getMessage())
                    .isInstanceOfAny(ThawException.class, AssertionError.class);
            return;
        }
        try (loaded;
                Thaw inPlace = builder(sample, true).set("as-of", "snapshot").start()) {
            assertThat(stateOf(inPlace)).isEqualTo(stateOf(loaded));
            assertThat(stateAfterSaving(inPlace)).isEqualTo(stateAfterSaving(loaded));
        }
    }

    @ParameterizedTest
    @MethodSource("dev.thaw.rdb.Layouts#snapshots")
    void everyLayoutGivesTheSameDataAndTheSameSave(RdbBytes records) {
        Path file = write(records);
        try (Thaw loaded = builder(file, false).set("as-of", "snapshot").start();
                Thaw inPlace = builder(file, true).set("as-of", "snapshot").start()) {
            assertThat(stateOf(inPlace)).isEqualTo(stateOf(loaded));
            assertThat(stateAfterSaving(inPlace)).isEqualTo(stateAfterSaving(loaded));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"seed.rdb", "seed.rdb.gz", "transfer"})
    void randomCommandsWithSavesResetsAndTimeGiveTheSameReplies(String name) {
        Random random = new Random(name.length());
        List<RandomCommands> families = RandomCommands.families().stream()
                .map(family -> new RandomCommands(family, random.nextLong(), true))
                .toList();
        Path seed = seededBy(families, name);
        try (Thaw loaded = builder(seed, false).start();
                Thaw inPlace = builder(seed, true).start();
                RespClient one = new RespClient(loaded.port());
                RespClient other = new RespClient(inPlace.port())) {
            for (int round = 0; round < 120; round++) {
                int db = random.nextInt(DATABASES * families.size());
                List<String> lines = new ArrayList<>(List.of("SELECT " + db));
                IntStream.range(0, 25)
                        .forEach(step ->
                                lines.addAll(families.get(db % families.size()).next()));
                lines.forEach(line -> assertThat(answer(other, line)).as(line).isEqualTo(answer(one, line)));
                if (round % 20 == 7) {
                    Stream.of(loaded, inPlace).forEach(server -> server.advance(Duration.ofDays(36_500)));
                }
                if (round % 20 == 9) {
                    assertThat(stateOf(inPlace)).isEqualTo(stateOf(loaded));
                    assertThat(stateAfterSaving(inPlace)).isEqualTo(stateAfterSaving(loaded));
                }
                if (round % 10 == 9) {
                    Stream.of(loaded, inPlace).forEach(Thaw::reset);
                }
            }
        }
    }

    private Path seededBy(List<RandomCommands> families, String name) {
        Path plain = directory.resolve("plain.rdb");
        try (Thaw server = Thaw.builder()
                        .clock(clock)
                        .set("databases", DATABASES * families.size())
                        .start();
                RespClient client = new RespClient(server.port())) {
            for (int db = 0; db < DATABASES * families.size(); db++) {
                client.expect("SELECT " + db, "+OK");
                for (int step = 0; step < 60; step++) {
                    families.get(db % families.size()).next().stream()
                            .filter(line -> !line.matches(".*(FLUSH|SWAPDB).*"))
                            .forEach(line -> answer(client, line));
                }
            }
            client.expect("SET last 1", "+OK");
            server.save(plain);
        }
        Path seed = directory.resolve(name);
        Unchecked.run(() -> {
            try (OutputStream out = name.endsWith(".gz")
                    ? new GZIPOutputStream(Files.newOutputStream(seed))
                    : Files.newOutputStream(seed)) {
                out.write((name.equals("transfer") ? "$" + Files.size(plain) + "\r\n" : "").getBytes(UTF_8));
                Files.copy(plain, out);
            }
        });
        return seed;
    }

    private static String answer(RespClient client, String line) {
        String command = line.split(" => ", 2)[0];
        return (command.startsWith("~ ") ? client.call(command.substring(2)).sorted() : client.call(command))
                .toString();
    }
}
