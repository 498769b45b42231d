package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Eventually;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random histories, which a real server writes in each layout of AOF, and then saves. */
class PeerAofTest extends ToolFixture {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int STEPS = Integer.getInteger("steps", 150);

    enum Layout {
        RDB_BASE,
        COMMAND_BASE,
        NO_REWRITE
    }

    static Stream<Arguments> peersAndLayouts() {
        return Stream.of(Peer.values())
                .flatMap(peer -> Stream.of(Layout.values()).map(layout -> Arguments.of(peer, layout)));
    }

    @ParameterizedTest
    @MethodSource("peersAndLayouts")
    void theDataDirectoryAndItsOneFileFormEqualTheServersOwnSave(Peer peer, Layout layout) throws IOException {
        Path home = Files.createDirectory(directory.resolve("data"));
        List<RandomCommands> families = RandomCommands.families().stream()
                .map(family -> new RandomCommands(family, SEED, true))
                .toList();
        try (ServerProcess server = peer.start(
                        home,
                        "--appendonly",
                        "yes",
                        "--aof-timestamp-enabled",
                        "yes",
                        "--aof-use-rdb-preamble",
                        layout == Layout.COMMAND_BASE ? "no" : "yes");
                RespClient client = server.connect()) {
            write(client, families);
            if (layout != Layout.NO_REWRITE) {
                client.call("BGREWRITEAOF");
                Eventually.holds(
                        () -> assertThat(client.info("aof_rewrite_in_progress")).isEqualTo("0"));
            }
            write(client, families);
            client.expect("SAVE", "+OK");
        }
        Path oneFile = directory.resolve("appendonly.aof");
        try (Stream<Path> parts = Files.list(home.resolve("appendonlydir"));
                OutputStream out = Files.newOutputStream(oneFile)) {
            for (Path part : parts.filter(file -> !file.toString().endsWith("manifest"))
                    .sorted()
                    .toList()) {
                Files.copy(part, out);
            }
        }

        assertThat(run("check", home).succeeded().messages()).contains("took the AOF");
        for (Path backup : List.of(home, oneFile)) {
            assertThat(run("diff", backup, home.resolve("dump.rdb")).text()).isEmpty();
            assertEqual(backup, home.resolve("dump.rdb"));
        }
    }

    // The families use the same keys, so each has a database.
    private static void write(RespClient client, List<RandomCommands> families) {
        for (int db = 0; db < families.size(); db++) {
            client.expect("SELECT " + db, "+OK");
            for (int step = 0; step < STEPS; step++) {
                families.get(db).next().forEach(line -> client.call(line.replaceFirst("^~ ", "")));
            }
        }
    }
}
