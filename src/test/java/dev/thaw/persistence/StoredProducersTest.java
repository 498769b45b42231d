package dev.thaw.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Caller;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Idempotent producers, in the snapshots and logs that pass between Thaw and Redis 8.8. */
class StoredProducersTest extends StorageFixture {
    private static final String AUTOMATIC = "XADD s IDMPAUTO p * a b cc " + "d".repeat(20_000) + " a b";

    // An id in the future makes the generated ones predictable, and keeps them from expiring on either clock.
    private static final List<String> WRITES = List.of(
            "CONFIG SET stream-idmp-duration 500",
            "XADD s 99999999999999-0 f v",
            "XCFGSET s IDMP-DURATION 300 IDMP-MAXSIZE 3",
            "XADD s IDMP p evicted * f v",
            AUTOMATIC,
            AUTOMATIC,
            "XADD s IDMP p named * f v",
            "XADD s IDMP p named * f v",
            "XADD s IDMP p last MAXLEN 2 * f v",
            "XIDMPRECORD s q recorded 99999999999999-4",
            "CONFIG SET stream-idmp-duration 100");

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void redisStartsFromOurFiles(String appendonly) {
        start("--appendonly", appendonly, "--redis-version", "8.8.0");
        run(WRITES.toArray(String[]::new));
        run("SAVE");
        stop();

        try (ServerProcess redis = Peer.REDIS_88.start(directory, "--appendonly", appendonly);
                RespClient judge = redis.connect()) {
            assertRemembered(judge);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void weStartFromRedissFiles(String appendonly) {
        try (ServerProcess redis =
                        Peer.REDIS_88.start(directory, "--appendonly", appendonly, "--appendfsync", "always");
                RespClient judge = redis.connect()) {
            WRITES.forEach(judge::call);
            judge.expect("SAVE", "+OK");
        }
        start("--appendonly", appendonly, "--redis-version", "8.8.0");

        assertRemembered(client);
    }

    @Test
    void aReplayAddsWhatWasAddedWhateverHasExpiredOrNot() {
        start("--appendonly", "yes", "--redis-version", "8.8.0", "--stream-idmp-duration", "5");
        run("XADD s IDMP p i * f v", "XADD s IDMP p i * f v", "XGROUP CREATE t g 0 MKSTREAM");
        server.advance(Duration.ofSeconds(5));
        String second = client.call("XADD s IDMP p i * f v").toString();

        start("--appendonly", "yes", "--redis-version", "8.8.0");

        assertThat(client.call("XINFO STREAM s").toString())
                .contains("\"length\", :2", "\"idmp-duration\", :5", "\"iids-added\", :2, \"iids-duplicates\", :1");
        assertThat(client.call("XINFO STREAM t").toString()).contains("\"idmp-duration\", :5");
        client.expect("XADD s IDMP p i * f v", second);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dump.rdb", "dump.jsonl"})
    void theFixturesOfFormat2Open(String name) throws IOException {
        Files.copy(Path.of("src/test/fixtures/format-2", name), directory.resolve(name));
        start("--dbfilename", name, "--redis-version", "8.8.0");

        assertRemembered(client);
    }

    @Test
    void dumpAndRestoreKeepThem() {
        start("--redis-version", "8.8.0");
        run(WRITES.toArray(String[]::new));

        run("EVAL \"return redis.call('RESTORE', 's', 0, redis.call('DUMP', 's'), 'REPLACE')\" 0");

        assertRemembered(client);
    }

    @Test
    void aStreamWithoutThemIsSavedInAnOldFormat() throws IOException {
        start();
        run("XADD s 1 f v", "XCFGSET s IDMP-MAXSIZE 5", "SAVE");
        assertThat(Files.readAllBytes(directory.resolve("dump.rdb"))).startsWith("REDIS0013".getBytes(UTF_8));

        run("XCFGSET s IDMP-MAXSIZE 100", "SAVE");

        assertThat(Files.readAllBytes(directory.resolve("dump.rdb"))).startsWith("REDIS0009".getBytes(UTF_8));
    }

    private static void assertRemembered(Caller server) {
        assertThat(server.call("XINFO STREAM s").toString())
                .contains(
                        "\"length\", :2",
                        "\"idmp-duration\", :300, \"idmp-maxsize\", :3, \"pids-tracked\", :2,"
                                + " \"iids-tracked\", :4, \"iids-added\", :5, \"iids-duplicates\", :2");
        server.expect("XADD s IDMP p named * f v", "\"99999999999999-3\"");
        server.expect(AUTOMATIC, "\"99999999999999-2\"");
        server.expect("XADD s IDMP q recorded * f v", "\"99999999999999-4\"");
        server.expect("XADD s IDMP p evicted * f v", "\"99999999999999-5\"");
    }
}
