package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A replica that cannot do what its primary did. */
class DivergenceTest {
    @AutoClose
    private final TestEngine replica = new TestEngine("--port", "7001", "--replicaof", "127.0.0.1 7000");

    private final PlayedLink link = new PlayedLink(replica);
    private final Session client = replica.connect();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7.4.0 | 1 | ROAR.SET k $ 1
            7.4.0 | 1 | SET k v NEWOPTION
            6.2.0 | 1 | LPUSH text x
            6.2.0 | 1 | RENAME missing other
            7.4.0 | 1 | MULTI; LPUSH text x; EXEC
            6.2.0 | 0 | MULTI; LPUSH text x; EXEC
            6.2.0 | 1 | MULTI; SET k v NEWOPTION; EXEC
            6.2.0 | 0 | EVAL "redis.call('SET', 'k', 1) redis.call('LPUSH', 'text', 1)" 0
            6.2.0 | 1 | EVAL "redis.call('ROAR.SET', 'k', '$', 1)" 0
            6.2.0 | 1 | EVALSHA 0000000000000000000000000000000000000000 0
            """)
    void onlyAnErrorThatThePrimaryMetTooIsNoDivergence(String version, String diverged, String stream) {
        Session primary = link.fullSync(version);
        primary.send("SET text v");
        List.of(stream.split("; ", -1)).forEach(primary::send);
        assertThat(client.info("unexpected_error_replies")).isEqualTo("1");
        assertThat(client.info("replica_diverged")).isEqualTo(diverged);
    }

    @Test
    void theRestOfTheTransactionIsAppliedBeforeTheLinkIsDropped() {
        Session primary = link.fullSync("7.4.0");
        List.of("MULTI", "SET a 1", "ROAR.SET k $ 1").forEach(primary::send);
        replica.advance(Duration.ofSeconds(5));
        List.of("SET b 1", "EXEC").forEach(primary::send);
        client.expect("EXISTS a b", ":2");
        replica.advance(Duration.ZERO);
        assertThat(client.info("master_link_status")).isEqualTo("down");
    }

    @Test
    void itIsUnfitForClientsAndSentinelUntilAFullSyncHasFinished() {
        link.fullSync("7.4.0").send("ROAR.SET k $ 1");
        assertThat(isReady()).isFalse();
        assertThat(client.info("slave_priority")).isEqualTo("0");

        client.call("REPLICAOF 127.0.0.1 7002");
        assertThat(link.state().prepareSync().reached()).isEmpty();
        link.state().beginTransfer();
        assertThat(client.info("replica_diverged")).isEqualTo("1");

        link.fullSync("7.4.0");
        assertThat(isReady()).isTrue();
        assertThat(client.info("slave_priority")).isEqualTo("100");
        assertThat(link.state().prepareSync().reached()).contains(new ReplicationOffset(PlayedLink.ID, 0));
    }

    @Test
    void itAcknowledgesNothingFromTheFailedCommandOn() {
        Session primary = link.fullSync("7.4.0");
        primary.expectNext("[\"REPLCONF\", \"ACK\", \"0\"]");
        List.of("SET a 1", "ROAR.SET k $ 1", "SET b 1").forEach(primary::send);
        primary.expect("REPLCONF GETACK *", "[\"REPLCONF\", \"ACK\", \"27\"]");
    }

    @Test
    void thePauseBeforeAFullSyncDoublesUpToTenMinutesAndIsForgottenAfterAsLong() {
        for (int seconds : new int[] {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600}) {
            link.fullSync("7.4.0").send("ROAR.SET k $ 1");
            expectDropAfter(Duration.ofSeconds(seconds));
        }
        Session primary = link.fullSync("7.4.0");
        replica.advance(Duration.ofMinutes(10));
        primary.send("ROAR.SET k $ 1");
        expectDropAfter(Duration.ofSeconds(1));
    }

    @Test
    void itsOwnReplicasAreDroppedAndRefused() {
        Session primary = link.fullSync("7.4.0");
        replica.connect().expect("PSYNC " + PlayedLink.ID + " 1", "+CONTINUE " + PlayedLink.ID);
        primary.send("ROAR.SET k $ 1");
        assertThat(client.info("connected_slaves")).isEqualTo("0");
        client.expect("PSYNC ? -1", "-NOMASTERLINK Can't SYNC while my data differs from my master's");
    }

    @Test
    void itDoesNotTakeOverInAFailover() {
        link.fullSync("7.4.0").send("ROAR.SET k $ 1");
        client.expect(
                "PSYNC " + PlayedLink.ID + " 1 FAILOVER",
                "-ERR PSYNC FAILOVER can't be sent to a replica whose data has diverged.");
    }

    @Test
    void oncePromotedItGivesNoPartialResyncOfTheOldStream() {
        link.fullSync("7.4.0").send("ROAR.SET k $ 1");
        client.call("REPLICAOF NO ONE");
        replica.connect()
                .send("PSYNC " + PlayedLink.ID + " " + (1 + Long.parseLong(client.info("master_repl_offset"))));
        assertThat(client.info("sync_partial_err")).isEqualTo("1");
        assertThat(isReady()).isTrue();
    }

    private void expectDropAfter(Duration pause) {
        replica.advance(pause.minusMillis(1));
        assertThat(client.info("master_link_status")).isEqualTo("up");
        replica.advance(Duration.ofMillis(1));
        assertThat(client.info("master_link_status")).isEqualTo("down");
    }

    private boolean isReady() {
        AtomicBoolean ready = new AtomicBoolean();
        replica.engine().control(control -> ready.set(control.metrics().isReady()));
        return ready.get();
    }
}
