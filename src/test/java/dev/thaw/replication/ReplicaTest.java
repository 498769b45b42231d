package dev.thaw.replication;

import static dev.thaw.testing.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Thaw as a replica, with the test as its primary. */
class ReplicaTest {
    private static final String ID = "a".repeat(40);
    private static final String MARK = "m".repeat(40);
    private static final String SNAPSHOT =
            Bytes.wrap(RdbBytes.version(9).stringKey("new", "v").end().bytes()).latin1();

    private final ManualClock clock = new ManualClock();

    @AutoClose
    private final ServerSocket listener = Unchecked.get(() -> new ServerSocket(0, 8, InetAddress.getLoopbackAddress()));

    @AutoClose
    private final Server thaw = Unchecked.get(() -> TestServers.start(clock.time()));

    @AutoClose
    private final RespClient client = new RespClient(thaw.port());

    @BeforeEach
    void follow() throws IOException {
        listener.setSoTimeout(30_000);
        client.call("SET old v");
        client.expect("SLAVEOF 127.0.0.1 " + listener.getLocalPort(), "+OK");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSnapshotInEitherFramingReplacesTheDataAndTheStreamFollows(boolean marked) {
        try (RespClient link = accept("\"?\", \"-1\"")) {
            link.sendRaw("\n+FULLRESYNC " + ID + " 1000\r\n\n\n" + framed(marked)
                    + encode("SET next v", "REPLCONF GETACK *"));
            expectAck(link, 1000);
            expectAck(link, 1030);
            assertThat(client.call("KEYS *").sorted()).hasToString("[\"new\", \"next\"]");
            client.expect("ROLE", "[\"slave\", \"127.0.0.1\", :" + listener.getLocalPort() + ", \"connected\", :1067]");
            client.expect("SET k v", "-READONLY You can't write against a read only replica.");
            assertThat(client.call("EVAL \"redis.call('DEL', 'new')\" 0").text())
                    .startsWith("READONLY");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTransferThatBreaksOffLeavesTheData(boolean marked) {
        try (RespClient link = accept("\"?\", \"-1\"")) {
            link.sendRaw("+FULLRESYNC " + ID + " 0\r\n"
                    + framed(marked).substring(0, framed(marked).length() - 1));
            client.expect("GET old", "\"v\"");
        }
        try (RespClient again = accept("\"?\", \"-1\"")) {
            client.expect("KEYS *", "[\"old\"]");
            client.call("CONFIG SET replica-serve-stale-data no");
            assertThat(client.call("GET old").text()).startsWith("MASTERDOWN");
            again.endInput();
        }
    }

    @Test
    void aTransferThatIsNoLongerWantedIsDropped() {
        try (RespClient link = accept("\"?\", \"-1\"")) {
            link.sendRaw("+FULLRESYNC " + ID + " 0\r\n" + framed(false).substring(0, 20));
            Eventually.holds(
                    () -> assertThat(client.info("master_sync_in_progress")).isEqualTo("1"));
            client.expect("REPLICAOF NO ONE", "+OK");
            assertThat(link.receiveRest()).isEmpty();
            client.expect("APPEND old 2", ":2");
        }
    }

    @Test
    void aCutInsideATransactionIsResumedFromBeforeItInTheSameDatabase() {
        try (RespClient link = synced()) {
            send(link, "SELECT 20");
            link.sendRaw(encode("MULTI", "INCR n"));
        }
        try (RespClient link = accept("\"" + ID + "\", \"62\"")) {
            link.sendRaw("+CONTINUE\r\n");
            expectAck(link, 61);
            send(link, "MULTI", "INCR n", "EXEC");
            client.call("SELECT 20");
            client.expect("GET n", "\"1\"");
        }
    }

    @Test
    void whatHasExpiredIsHiddenAndGoesOnlyOnThePrimarysWord() throws ServerException {
        try (RespClient link = synced()) {
            long soon = clock.millis() + 100;
            send(link, "DEL new", "SET k 1 PXAT " + soon, "HSET h a 1 b 2", "HPEXPIREAT h " + soon + " FIELDS 1 a");
            thaw.advance(Duration.ofMillis(200));
            client.expect("GET k", "nil");
            client.expect("HGETALL h", "[\"b\", \"2\"]");
            client.expect("RANDOMKEY", "\"h\"");
            client.expect("DBSIZE", ":2");

            send(link, "INCR k", "PERSIST k", "HPERSIST h FIELDS 1 a", "PEXPIREAT h " + soon);
            client.expect("GET k", "\"2\"");
            client.expect("DBSIZE", ":2");
            client.call("REPLICAOF NO ONE");
            client.expect("EXISTS h", ":0");
            client.expect("DBSIZE", ":1");
            assertThat(client.info("master_replid2")).isEqualTo(ID);
        }
    }

    @Test
    void incrementsOfFieldsApplyAsNewerServersSendThem() {
        try (RespClient link = synced()) {
            long past = clock.millis() - 1;
            send(link, "HSETEX h PXAT " + past + " FIELDS 1 a 1", "HSETEX h KEEPTTL FIELDS 2 a 2.5 b 1");
            client.expect("HGETALL h", "[\"b\", \"1\"]");
            send(link, "HPERSIST h FIELDS 1 a");
            client.expect("HGET h a", "\"2.5\"");
        }
    }

    @Test
    void aLimitLeftOnAnExactTrimIsIgnored() {
        try (RespClient link = synced()) {
            send(link, "XADD s 1 f v", "XADD s 2 f v", "XADD s MAXLEN = 1 LIMIT 1 3 f v");
            client.expect("XLEN s", ":1");
        }
    }

    @Test
    void aStreamThatAPauseHasHeldBackIsReadOnAfterIt() {
        try (RespClient link = synced()) {
            client.call("CLIENT PAUSE 60000 WRITE");
            link.sendRaw(encode("SET held v"));
            Eventually.holds(() -> assertThat(client.info("blocked_clients")).isEqualTo("1"));
            client.call("CLIENT UNPAUSE");
            send(link, "SET later v");
            client.expect("EXISTS held later", ":2");
        }
    }

    @Test
    void aDivergedReplicaTakesANewSnapshotByItself() throws ServerException {
        try (RespClient link = synced()) {
            send(link, "SET stray v", "ROAR.SET k $ 1");
            thaw.advance(Duration.ofSeconds(1));
            try (RespClient again = synced()) {
                send(again, "SET later v");
                assertThat(client.call("KEYS *").sorted()).hasToString("[\"later\", \"new\"]");
                assertThat(client.info("replica_diverged")).isEqualTo("0");
            }
        }
    }

    @Test
    void whatCannotBeAppliedIsCounted() {
        try (RespClient link = synced()) {
            send(link, "ROAR.SET k $ 1", "LPUSH new x", "CONFIG SET requirepass x", "SET after v");
            assertThat(client.info("unexpected_error_replies")).isEqualTo("3");
            client.expect("GET after", "\"v\"");
        }
    }

    private RespClient accept(String position) {
        RespClient link = new RespClient(Unchecked.get(listener::accept));
        link.expectNext("[\"PING\"]");
        link.sendRaw("+PONG\r\n");
        link.expectNext("[\"REPLCONF\", \"listening-port\", \"" + thaw.port() + "\"]");
        link.sendRaw("+OK\r\n");
        link.expectNext("[\"REPLCONF\", \"capa\", \"eof\", \"capa\", \"psync2\"]");
        link.sendRaw("+OK\r\n");
        link.expectNext("[\"PSYNC\", " + position + "]");
        return link;
    }

    private RespClient synced() {
        RespClient link = accept("\"?\", \"-1\"");
        link.sendRaw("+FULLRESYNC " + ID + " 0\r\n" + framed(false));
        expectAck(link, 0);
        return link;
    }

    /** Returns once they have been applied. */
    private static void send(RespClient link, String... commands) {
        link.sendRaw(encode(commands) + encode("REPLCONF GETACK *"));
        assertThat(link.receive().get(1).text()).isEqualTo("ACK");
    }

    private static void expectAck(RespClient link, long offset) {
        link.expectNext("[\"REPLCONF\", \"ACK\", \"" + offset + "\"]");
    }

    private static String framed(boolean marked) {
        return marked ? "$EOF:" + MARK + "\r\n" + SNAPSHOT + MARK : "$" + SNAPSHOT.length() + "\r\n" + SNAPSHOT;
    }
}
