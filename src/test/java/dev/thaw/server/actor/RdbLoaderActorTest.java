package dev.thaw.server.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.engine.LoadId;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RdbLoaderActorTest {
    private static final LoadId LOAD = new LoadId(1);

    @AutoClose("shutdownTestKit")
    private final ActorTestKit testKit = ActorTestKit.create();

    private final TestProbe<KeyspaceActor.Message> keyspace = testKit.createTestProbe();
    private final CompletableFuture<Done> outcome = new CompletableFuture<>();

    @TempDir
    Path directory;

    @Test
    void keysArriveInOrderWithTheirDatabasesAndExpiryAndAreThenCommitted() throws SnapshotException {
        start(RdbBytes.version(11)
                .expiresAt(ManualClock.START)
                .stringKey("a", "1")
                .select(3)
                .stringKey("b", "2")
                .end());

        KeyspaceActor.LoadBatch batch = nextBatch();
        assertThat(batch.keys())
                .map(key -> key.db() + " " + key.key() + " " + key.expiresAt())
                .containsExactly("0 \"a\" Optional[2001-01-01T00:00:00Z]", "3 \"b\" Optional.empty");
        batch.ackTo().tell(new KeyspaceActor.BatchAccepted());
        keyspace.expectMessageClass(KeyspaceActor.CommitLoad.class)
                .replyTo()
                .tell(new KeyspaceActor.Committed(2, 0, 2));
        assertThat(outcome).succeedsWithin(Duration.ofSeconds(10));
    }

    @Test
    void itReadsOnlyAFewBatchesAheadOfTheKeyspace() throws SnapshotException {
        RdbBytes file = RdbBytes.version(11);
        IntStream.range(0, 20 * LoadKeyBatch.CAPACITY).forEach(i -> file.stringKey("k" + i, "v"));
        start(file.end());

        List<KeyspaceActor.LoadBatch> ahead = Stream.generate(this::nextBatch)
                .limit(RdbLoaderActor.BATCHES_IN_FLIGHT)
                .toList();
        keyspace.expectNoMessage();
        ahead.get(0).ackTo().tell(new KeyspaceActor.BatchAccepted());
        nextBatch();
        keyspace.expectNoMessage();
    }

    @Test
    void damageAbortsTheLoadAndNamesThePlace() throws SnapshotException {
        start(RdbBytes.version(11)
                .stringKey("whole", "1")
                .key(0, "cut")
                .lengths(10)
                .text("abc"));

        keyspace.expectMessage(new KeyspaceActor.AbortLoad(LOAD));
        assertFailure("dump.rdb is damaged at offset 24, in key \"cut\": the data ends too soon");
    }

    @Test
    void aRepeatedKeyAbortsTheLoadAndNamesThePlace() throws SnapshotException {
        start(RdbBytes.version(11).stringKey("a", "1").stringKey("a", "2").end());

        nextBatch().ackTo().tell(new KeyspaceActor.KeyRepeated(1));
        keyspace.expectMessage(new KeyspaceActor.AbortLoad(LOAD));
        assertFailure("offset 14, in key \"a\": database 0 has this key twice");
    }

    private void start(RdbBytes file) throws SnapshotException {
        Snapshot snapshot = Snapshot.open(file.writeTo(directory.resolve("dump.rdb")), true);
        testKit.spawn(RdbLoaderActor.create(
                LOAD, snapshot, false, keyspace.getRef(), new LoadLog(Progress.SILENT, false, outcome)));
    }

    private KeyspaceActor.LoadBatch nextBatch() {
        return keyspace.expectMessageClass(KeyspaceActor.LoadBatch.class);
    }

    private void assertFailure(String message) {
        assertThat(outcome)
                .failsWithin(Duration.ofSeconds(10))
                .withThrowableThat()
                .withMessageContaining(message);
    }
}
