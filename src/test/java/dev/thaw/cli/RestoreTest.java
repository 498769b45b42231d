package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.SnapshotReader;
import dev.thaw.Thaw;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RestoreTest extends BackupFixture {
    @Test
    void aServerWithNoDataStartsWritableFromTheBackupAndThenGoesOnFromItsOwn() throws Exception {
        Path backup = putAof("backup/appendonlydir", base("a=1"), "SET b 2", "FLUSHALL")
                .getParent()
                .getParent();

        for (String storage : List.of("--appendonly=yes", "--appendonly=no")) {
            String[] flags = {
                "--dir=" + Files.createTempDirectory(directory, "own"),
                storage,
                "--restore=" + backup,
                "--before-command=2"
            };
            serve(flags, client -> client.expect("MGET a b", "[\"1\", \"2\"]"));
            serve(flags, client -> client.expect("INCR a", ":2"));
            serve(flags, client -> client.expect("MGET a b", "[\"2\", \"2\"]"));
        }
        assertThat(keysOf(export(backup, "--before-command", 2))).containsExactly("a=1", "b=2");
        assertThat(backup.toFile().list()).containsExactly("appendonlydir");
    }

    @Test
    void aServerNeverSavesIntoTheBackup() {
        Path dump = put("backup/dump.rdb", snapshot("a=1"));

        for (Path backup : List.of(dump, dump.getParent(), directory)) {
            assertThatThrownBy(() -> serve(
                            new String[] {"--dir=" + dump.getParent(), "--dbfilename=dump.rdb", "--restore=" + backup},
                            client -> {}))
                    .hasMessageContaining("would save into");
        }
    }

    @Test
    void aServersOwnAofIsNeverReplayedInPart() {
        assertThatThrownBy(() -> serve(
                        new String[] {"--dir=" + directory, "--appendonly=yes", "--until=2020-01-01"}, client -> {}))
                .hasMessageContaining("with open or restore");
    }

    @Test
    void aSnapshotBesideAnAofThatHoldsNothingIsLoaded() throws Exception {
        putAof("appendonlydir", base(), "SELECT 0");
        put("dump.rdb", snapshot("a=1"));
        String[] flags = {
            "--dir=" + directory, "--appendonly=yes", "--appendfilename=a.aof", "--dbfilename=dump.rdb", "--save="
        };

        serve(flags, client -> client.expect("INCR a", ":2"));
        serve(flags, client -> client.expect("GET a", "\"2\""));
    }

    @Test
    void salvageServesWhatComesBeforeTheDamageInAServersOwnAof() throws Exception {
        byte[] content = joined(commands("SET a 1"), new byte[50]);
        Path aof = put("appendonly.aof", content);

        serve(
                new String[] {"--dir=" + directory, "--appendonly=yes", "--salvage=yes"},
                client -> client.expect("INCR a", ":2"));

        assertThat(aof).hasBinaryContent(content);
    }

    @Test
    void timestampsThatThawWritesLetAReplayGoBack() throws IOException {
        Instant before;
        try (TestEngine engine =
                new TestEngine("--dir=" + directory, "--appendonly=yes", "--aof-timestamp-enabled=yes", "--save=")) {
            engine.connect().call("SET a 1");
            before = engine.clock().instant();
            engine.advance(Duration.ofSeconds(1));
            engine.connect().call("FLUSHALL");
        }

        assertThat(keysOf(export(directory, "--until", before))).containsExactly("a=1");
        assertThat(keysOf(export(directory))).isEmpty();
    }

    @Test
    void theAnnotatedAofOfAnEarlierReleaseStillOpens() {
        Path stored = Path.of("src/test/fixtures/aof-timestamps-1");

        assertThat(keysOf(export(stored))).containsExactly("after=2");
        assertThat(keysOf(export(stored, "--until", "1798090927"))).containsExactly("before=1");
    }

    @Test
    void theBuilderAndTheReaderTakeAnyForm() {
        Path aof = put("a.aof", commands("SET a 1"));
        Path shard = put("b.rdb", snapshot("b=2"));

        try (Thaw redis = Thaw.builder().shards(List.of(aof, shard)).start();
                RespClient client = new RespClient(redis.port());
                SnapshotReader reader =
                        SnapshotReader.open(put("joined", joined(snapshot("a=1", "b=1"), snapshot("c=1", "a=2"))))) {
            client.call("FLUSHALL");
            redis.reset();

            client.expect("MGET a b", "[\"1\", \"2\"]");
            assertThatThrownBy(() -> reader.forEachRemaining(entry -> {}))
                    .hasMessageContaining("\"a\" of database 0 is in more than one");
            assertThat(reader.warnings()).singleElement().asString().contains("end to end");
        }
    }

    private static void serve(String[] flags, Consumer<RespClient> use) throws ServerException {
        try (Server server = TestServers.start(Time.system(), flags);
                RespClient client = new RespClient(server.port())) {
            server.awaitLoaded();
            use.accept(client);
            server.stop();
        }
    }
}
