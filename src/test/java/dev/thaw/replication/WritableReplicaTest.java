package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replica with {@code replica-read-only no}. */
class WritableReplicaTest {
    @AutoClose
    private final TestEngine replica =
            new TestEngine("--port", "7001", "--replicaof", "127.0.0.1 7000", "--slave-read-only", "no");

    private final Session primary = new PlayedLink(replica).fullSync("7.4.0");
    private final Session client = replica.connect();

    @Test
    void itTakesWritesUntilItIsMadeReadOnly() {
        client.call("CONFIG SET min-replicas-to-write 1");
        client.expect("SET k v", "+OK");
        client.expect("EVAL \"return redis.call('INCR', 'n')\" 0", ":1");
        assertThat(client.info("slave_read_only")).isEqualTo("0");
        client.call("CONFIG SET replica-read-only yes");
        client.expect("DEL k", "-READONLY You can't write against a read only replica.");
        assertThat(client.info("slave_read_only")).isEqualTo("1");
    }

    @Test
    void itsOwnReplicasGetOnlyThePrimarysStream() {
        Session below = replica.connect();
        below.expect("PSYNC " + PlayedLink.ID + " 1", "+CONTINUE " + PlayedLink.ID);
        client.call("SET local v PX 1");
        replica.advance(Duration.ofMillis(2));
        primary.send("SET a 1");
        below.expectNext("[\"SET\", \"a\", \"1\"]");
        below.expectNothing();
        assertThat(client.info("master_repl_offset")).isEqualTo("27");
    }

    @Test
    void localWritesGoToTheAof(@TempDir Path directory) {
        String dir = directory.toString();
        try (TestEngine logging = new TestEngine("--dir", dir, "--appendonly", "yes", "--replica-read-only", "no")) {
            Session writer = logging.connect();
            writer.call("REPLICAOF 127.0.0.1 7000");
            writer.expect("SET local v", "+OK");
        }
        try (TestEngine restarted = new TestEngine("--dir", dir, "--appendonly", "yes")) {
            restarted.connect().expect("GET local", "\"v\"");
        }
    }

    @Test
    void onlyTheDeadlinesThatWereSetLocallyDeleteKeys() {
        List.of("SET theirs 1 PX 10", "SET shortened v").forEach(primary::send);
        List.of("INCR theirs", "PEXPIRE shortened 10", "SET own v PX 10", "RENAME own moved", "SET taken v PX 10")
                .forEach(client::call);
        List.of("SET kept v PX 10", "PERSIST kept", "SET deleted v PX 10", "DEL deleted")
                .forEach(client::call);
        primary.send("PEXPIRE taken 5");
        replica.advance(Duration.ofMillis(11));
        assertThat(client.info("expired_keys")).isEqualTo("2");
        List.of("PERSIST theirs", "PERSIST taken").forEach(primary::send);
        assertThat(client.call("KEYS *").sorted()).hasToString("[\"kept\", \"taken\", \"theirs\"]");
    }

    @Test
    void aWriteTakesThePlaceOfWhatHasExpired() {
        List.of("SET n 5 PX 10", "HSET h a 5 b 5", "HPEXPIRE h 10 FIELDS 1 a", "SET target v PX 10")
                .forEach(primary::send);
        Session waiting = replica.connect();
        waiting.send("BLMOVE source target LEFT LEFT 0");
        replica.advance(Duration.ofMillis(11));
        client.expect("INCR n", ":1");
        client.expect("HINCRBY h a 1", ":1");
        primary.send("RPUSH source x");
        waiting.expectNext("\"x\"");
        client.expect("DBSIZE", ":3");
    }

    @Test
    void aCommandOfThePrimaryThatFailsIsCountedAndUndoesNothing() {
        client.call("SET k local");
        primary.send("LPUSH k x");
        replica.advance(Duration.ofSeconds(5));
        assertThat(client.info("unexpected_error_replies")).isEqualTo("1");
        assertThat(client.info("replica_diverged")).isEqualTo("0");
        assertThat(client.info("master_link_status")).isEqualTo("up");
    }
}
