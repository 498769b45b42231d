package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Thaw as a primary, with the test as its replica. */
class PrimaryTest {
    private final ManualClock clock = new ManualClock();
    private final Path directory;

    @AutoClose
    private final Server thaw;

    @AutoClose
    private final RespClient client;

    @AutoClose
    private final RespClient replica;

    PrimaryTest(@TempDir Path directory) throws ServerException {
        this.directory = directory;
        thaw = TestServers.start(
                clock.time(), "--dir", directory.toString(), "--save", "", "--repl-ping-replica-period", "1000");
        client = new RespClient(thaw.port());
        replica = new RespClient(thaw.port());
    }

    @Test
    void theStreamHoldsEffectsAndMessages() throws ServerException {
        sync();
        List.of(
                        "SELECT 3",
                        "SET k v PX 100",
                        "GET k",
                        "PUBLISH news hello",
                        "SADD s a",
                        "EVAL \"redis.call('SPOP', 's') redis.call('INCR', 'n')\" 0")
                .forEach(client::call);
        thaw.advance(Duration.ofMillis(101));
        List<String> stream = List.of(
                "SELECT 3",
                "SET k v PXAT " + (clock.millis() + 100),
                "PUBLISH news hello",
                "SADD s a",
                "MULTI",
                "SREM s a",
                "INCR n",
                "EXEC",
                "DEL k");
        stream.forEach(this::expectStream);
        assertThat(client.info("master_repl_offset"))
                .isEqualTo("" + RespClient.encode(stream.toArray(String[]::new)).length());
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aReplicaGoesOnFromTheBacklogOnlyWhileThatReachesBack() {
        String id = sync();
        client.call("CONFIG SET repl-backlog-size 100");
        client.call("SET a 1");
        try (RespClient returning = new RespClient(thaw.port())) {
            returning.expect("PSYNC " + id + " 24", "+CONTINUE " + id);
            returning.expectNext("[\"SET\", \"a\", \"1\"]");
        }
        client.call("SET b " + "x".repeat(100));
        for (String position : List.of(id + " 24", id + " 9999", "0".repeat(40) + " 60")) {
            try (RespClient returning = new RespClient(thaw.port())) {
                assertThat(returning.call("PSYNC " + position).text()).startsWith("FULLRESYNC");
            }
        }
    }

    @Test
    void waitCountsThoseWhoHaveAcknowledgedTheClientsWrites() throws ServerException {
        sync();
        client.call("SET a 1");
        client.send("WAIT 1 0");
        List.of("SELECT 0", "SET a 1", "REPLCONF GETACK *").forEach(this::expectStream);
        replica.send("REPLCONF ACK 50");
        client.expectNext(":1");
        client.expect("ROLE", "[\"master\", :87, [[\"127.0.0.1\", \"7777\", \"50\"]]]");

        client.call("SET a 2");
        client.send("WAIT 1 500");
        List.of("SET a 2", "REPLCONF GETACK *").forEach(this::expectStream);
        thaw.advance(Duration.ofMillis(500));
        client.expectNext(":0");
    }

    @Test
    void waitNeedsNoAcknowledgementForAClientThatHasWrittenNothing() {
        client.call("SET early v");
        sync();
        try (RespClient reader = new RespClient(thaw.port())) {
            reader.expect("WAIT 1 0", ":1");
            reader.expect("WAITAOF 0 0 0", "[:0, :0]");
        }
        client.expect("WAIT 0 0", ":0");
        replica.send("REPLCONF ACK 0");
        client.expect("WAIT 1 0", ":1");
    }

    @Test
    void waitaofWaitsForTheDiskHereAndThere() throws ServerException {
        assertThat(client.call("WAITAOF 1 0 0").text()).endsWith("appendonly is disabled.");
        client.call("CONFIG SET appendonly yes");
        client.expect("WAITAOF 1 0 0", "[:1, :0]");
        sync();
        List.of("SET a 1", "MULTI", "WAITAOF 1 1 0").forEach(client::call);
        client.expect("EXEC", "[[:0, :0]]");
        client.send("WAITAOF 1 1 0");
        replica.send("REPLCONF ACK 50 FACK 50");
        thaw.advance(Duration.ofSeconds(1));
        client.expectNext("[:1, :1]");
    }

    @Test
    void writesNeedEnoughReplicasAndASilentOneIsDropped() throws ServerException {
        client.call("CONFIG SET min-slaves-to-write 1");
        client.expect("SET k v", "-NOREPLICAS Not enough good replicas to write.");
        sync();
        client.expect("SET k v", "+OK");
        thaw.advance(Duration.ofSeconds(11));
        assertThat(client.call("SET k v").text()).startsWith("NOREPLICAS");
        thaw.advance(Duration.ofSeconds(50));
        assertThat(client.info("connected_slaves")).isEqualTo("0");
    }

    @Test
    void aReplicaThatDoesNotReadIsDropped() {
        client.call("CONFIG SET client-output-buffer-limit \"replica 4mb 0 0\"");
        sync();
        IntStream.range(0, 40).forEach(i -> client.call("SET k " + "x".repeat(1 << 20)));
        assertThat(client.info("connected_slaves")).isEqualTo("0");
        assertThat(client.info("client_output_buffer_limit_disconnections")).isEqualTo("1");
    }

    @Test
    void becomingAReplicaEndsBlockedCommandsAndLaterWritesOfTheTransaction() {
        replica.send("BLPOP queue 0");
        Eventually.holds(() -> assertThat(client.info("blocked_clients")).isEqualTo("1"));
        List.of("MULTI", "REPLICAOF 127.0.0.1 " + ServerProcess.freePort(), "SET k v")
                .forEach(client::call);
        client.expect("EXEC", "[+OK, -READONLY You can't write against a read only replica.]");
        assertThat(replica.receiveRest()).startsWith("-UNBLOCKED");
    }

    @Test
    void redisCliFetchesABackup() throws ServerException {
        client.call("CONFIG SET rdbcompression no");
        client.call("SETRANGE large 5000000 x");
        Path backup = directory.resolve("backup.rdb");
        Programs.run(Prerequisites.program("redis-cli"), "-p", "" + thaw.port(), "--rdb", backup.toString());
        try (Server restored = TestServers.serving(backup);
                RespClient reader = new RespClient(restored.port())) {
            reader.expect("STRLEN large", ":5000001");
        }
    }

    /** Returns the stream's id. */
    private String sync() {
        replica.expect("REPLCONF listening-port 7777 capa psync2", "+OK");
        String answer = replica.call("PSYNC ? -1").text();
        assertThat(answer).matches("FULLRESYNC \\p{XDigit}{40} 0");
        assertThat(replica.receiveSnapshot().latin1()).startsWith("REDIS0009");
        return answer.substring(11, 51);
    }

    private void expectStream(String command) {
        assertThat(replica.receive().items()).map(Reply::text).containsExactly(command.split(" ", -1));
    }
}
