package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Eventually;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FAILOVER on a primary whose one replica, played by the test, lacks the last write. */
class FailoverTest {
    @AutoClose
    private final TestEngine engine = new TestEngine("--port", "7000");

    private final PlayedLink link = new PlayedLink(engine);
    private final Session admin = engine.connect();
    private final Session writer = engine.connect();
    private final Session replica = engine.connect();

    @BeforeEach
    void attachAReplica() {
        replica.call("REPLCONF listening-port 7001");
        replica.send("PSYNC ? -1");
        Eventually.holds(() -> {
            engine.settle();
            assertThat(admin.info("slave0")).contains("state=online");
        });
        writer.call("SET k v PX 50");
    }

    @Test
    void writesWaitUntilTheReplicaHasCaughtUpAndTakenOver() {
        admin.expect("FAILOVER", "+OK");
        writer.send("SET k w");
        admin.call("CLIENT UNPAUSE");
        admin.expect("GET k", "\"v\"");
        engine.advance(Duration.ZERO);
        expectState("master", "waiting-for-sync");

        catchUp();
        expectState("slave", "failover-in-progress");
        assertThat(admin.info("master_port")).isEqualTo("7001");
        assertThat(link.state().prepareSync().handsOver()).isTrue();
        writer.expectNothing();

        link.attach();
        engine.advance(Duration.ZERO);
        expectState("slave", "no-failover");
        writer.expectNext("-READONLY You can't write against a read only replica.");
        assertThat(link.state().prepareSync().handsOver()).isFalse();
    }

    @Test
    void neitherPingsNorExpiryMoveTheOffsetMeanwhile() {
        String offset = admin.info("master_repl_offset");
        admin.call("FAILOVER");
        engine.advance(Duration.ofSeconds(20));
        admin.expect("GET k", "nil");
        assertThat(admin.info("master_repl_offset")).isEqualTo(offset);
        admin.call("FAILOVER ABORT");
        engine.advance(Duration.ZERO);
        admin.expect("DBSIZE", ":0");
    }

    @Test
    void atTheTimeoutItIsGivenUp() {
        admin.call("FAILOVER TIMEOUT 100");
        writer.send("SET k w");
        engine.advance(Duration.ofMillis(99));
        writer.expectNothing();
        engine.advance(Duration.ofMillis(1));
        writer.expectNext("+OK");
        expectState("master", "no-failover");
    }

    @Test
    void atTheTimeoutAForcedOneGoesAheadAndCanStillBeAborted() {
        admin.call("FAILOVER TO 127.0.0.1 7001 FORCE TIMEOUT 100");
        engine.advance(Duration.ofMillis(100));
        expectState("slave", "failover-in-progress");
        admin.expect("FAILOVER ABORT", "+OK");
        expectState("master", "no-failover");
        writer.expect("SET k w", "+OK");
    }

    @Test
    void aTargetThatRefusesLeavesThisServerThePrimary() {
        admin.call("FAILOVER TO 127.0.0.1 7001");
        catchUp();
        link.state().handOverRefused();
        expectState("master", "no-failover");
        writer.expect("SET k w", "+OK");
    }

    @Test
    void nothingElseChangesTheRolesMeanwhile() {
        admin.call("FAILOVER");
        admin.expect("FAILOVER", "-ERR FAILOVER already in progress.");
        admin.expect("REPLICAOF NO ONE", "-ERR REPLICAOF not allowed while failing over.");
        admin.expect("PSYNC ? -1", "-NOMASTERLINK Can't SYNC while failing over");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            FAILOVER ABORT                      | No failover in progress.
            FAILOVER ABORT TIMEOUT 1            | syntax error
            FAILOVER TO 127.0.0.1               | syntax error
            FAILOVER TIMEOUT 1 TIMEOUT 1        | syntax error
            FAILOVER TIMEOUT 0                  | FAILOVER timeout must be greater than 0
            FAILOVER TO 127.0.0.1 7001 FORCE    | FAILOVER with force option requires both a timeout and target HOST and IP.
            FAILOVER TO 127.0.0.1 7002          | FAILOVER target HOST and PORT is not a replica.
            FAILOVER TO 127.0.0.1 4294974297    | FAILOVER target HOST and PORT is not a replica.
            PSYNC ? -1 FAILOVER                 | PSYNC FAILOVER can't be sent to a master.
            """)
    void aRequestThatCannotBeMetChangesNothing(String request, String error) {
        admin.expect(request, "-ERR " + error);
        expectState("master", "no-failover");
    }

    @Test
    void itNeedsAPrimaryWithAnOnlineReplica() {
        Session late = engine.connect();
        late.call("REPLCONF listening-port 7002");
        late.send("PSYNC ? -1");
        admin.expect("FAILOVER TO 127.0.0.1 7002", "-ERR FAILOVER target replica is not online.");
        admin.call("CLIENT KILL TYPE replica");
        admin.expect("FAILOVER", "-ERR FAILOVER requires connected replicas.");
        admin.call("REPLICAOF 127.0.0.1 7001");
        admin.expect("FAILOVER", "-ERR FAILOVER is not valid when server is a replica.");
        admin.expect("PSYNC " + PlayedLink.ID + " 1 FAILOVER", "-ERR PSYNC FAILOVER replid must match my replid.");
    }

    private void catchUp() {
        replica.send("REPLCONF ACK " + admin.info("master_repl_offset"));
        engine.advance(Duration.ZERO);
    }

    private void expectState(String role, String failover) {
        assertThat(admin.info("role")).isEqualTo(role);
        assertThat(admin.info("master_failover_state")).isEqualTo(failover);
    }
}
