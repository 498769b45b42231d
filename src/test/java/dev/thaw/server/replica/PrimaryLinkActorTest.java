package dev.thaw.server.replica;

import static dev.thaw.testing.RespClient.encode;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import dev.thaw.bytes.Bytes;
import dev.thaw.config.Address;
import dev.thaw.config.Settings;
import dev.thaw.memory.Heap;
import dev.thaw.memory.HeapGuard;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.PrimaryState.SyncRequest;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.LinkRequest;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.TestServers;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.ManualTime;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test plays the primary and the keyspace, and moves the time. No socket is opened. */
class PrimaryLinkActorTest {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
    private static final LinkId LINK = new LinkId(new Address("primary", 6379), 1);
    private static final String ID = "a".repeat(40);
    private static final String MARK = "m".repeat(40);
    private static final ReplicationOffset REACHED = new ReplicationOffset(ID, 41);
    private static final String SNAPSHOT =
            Bytes.wrap(RdbBytes.version(9).stringKey("k", "v").end().bytes()).latin1();

    @AutoClose("shutdownTestKit")
    private final ActorTestKit testKit = ActorTestKit.create(ConfigFactory.parseString(
                    "calling-thread.type = org.apache.pekko.testkit.CallingThreadDispatcherConfigurator")
            .withFallback(ManualTime.config()));

    private boolean handsOver;
    private final ManualTime time = ManualTime.get(testKit.system());
    private final TestProbe<KeyspaceActor.Message> keyspace = testKit.createTestProbe();
    private final TestProbe<FakeChannel> connections = testKit.createTestProbe();
    // On the calling thread, the link has finished with each message, and set its timers, when tell returns.
    private final ActorRef<PrimaryLinkActor.Message> link = testKit.spawn(
            PrimaryLinkActor.create(
                    LINK,
                    new Actors(Optional.of(testKit.system()), new HeapGuard(Heap.shared()), 1),
                    keyspace.getRef(),
                    (address, settings, events) -> {
                        FakeChannel channel = new FakeChannel(events);
                        connections.getRef().tell(channel);
                        return channel;
                    }),
            DispatcherSelector.fromConfig("calling-thread"));

    @Test
    void theHandshakeLogsInAnnouncesTheReplicaAndAsksForAllTheData() {
        FakeChannel primary = connect(
                Optional.empty(), "--masteruser", "ann", "--masterauth", "secret", "--replica-announce-ip", "10.0.0.9");
        primary.answer("PING", "-NOAUTH Authentication required.");
        primary.answer("AUTH ann secret", "+OK");
        primary.answer("REPLCONF listening-port 0", "+OK");
        primary.answer("REPLCONF ip-address 10.0.0.9", "+OK");
        primary.answer("REPLCONF capa eof capa psync2", "+OK");
        primary.answer("PSYNC ? -1", "+FULLRESYNC " + ID + " 0");
        expect(LinkRequest.BeginTransfer.class);
    }

    @ParameterizedTest
    @CsvSource({"valkey-ver, REPLCONF version 9.0.0", "redis-ver, PSYNC ? -1"})
    void onlyAPrimaryWhoseSnapshotNamesValkeyIsToldAVersion(String field, String afterCapa) {
        FakeChannel primary = fullSync();
        primary.send("$1000\r\n"
                + Bytes.wrap(RdbBytes.version(11).aux(field, "9.1.0").bytes()).latin1());
        primary.disconnect();
        assertThat(reconnect(primary).writes.receiveMessage()).isEqualTo(encode(afterCapa));
    }

    @Test
    void aPrimaryThatHangsUpInPlaceOfItsSnapshotIsToldAVersionForAsLongAsItAcceptsOne() {
        FakeChannel second = afterACutBeforeTheSnapshot();
        second.answer("REPLCONF version 9.0.0", "+OK");
        second.disconnect();

        FakeChannel third = reconnect(second);
        assertThat(third.writes.receiveMessage()).isEqualTo(encode("REPLCONF version 9.0.0"));
        third.disconnect();

        assertThat(reconnect(third).writes.receiveMessage()).isEqualTo(encode("PSYNC ? -1"));
    }

    @Test
    void theKeyspaceHearsThatTheTargetOfAFailoverHasRefused() {
        handsOver = true;
        FakeChannel target = upToPsync(Optional.of(REACHED));
        target.answer("PSYNC " + ID + " 42 FAILOVER", "-ERR PSYNC FAILOVER replid must match my replid.");
        expect(LinkRequest.HandOverRefused.class);
        expectDown(target);
    }

    @Test
    void aRefusedPasswordEndsTheAttempt() {
        FakeChannel primary = connect(Optional.empty(), "--masterauth", "wrong");
        primary.answer("PING", "+PONG");
        primary.answer("AUTH wrong", "-WRONGPASS");
        expectDown(primary);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSnapshotThatComesByteByByteIsCommittedBeforeTheStreamIsApplied(boolean marked) {
        FakeChannel primary = fullSync();
        String framed =
                marked ? "$EOF:" + MARK + "\r\n" + SNAPSHOT + MARK : "$" + SNAPSHOT.length() + "\r\n" + SNAPSHOT;
        int last = framed.length() - 1;
        framed.substring(0, last).chars().forEach(next -> primary.send(Character.toString(next)));
        primary.send(framed.substring(last) + encode("SET a 1"));

        assertThat(expect(LinkRequest.BeginSnapshotLoad.class).position()).isEqualTo(new ReplicationOffset(ID, 7));
        KeyspaceActor.LoadBatch batch = expect(KeyspaceActor.LoadBatch.class);
        assertThat(batch.keys()).extracting(KeyspaceActor.LoadKey::key).containsExactly(Bytes.of("k"));
        batch.ackTo().tell(new KeyspaceActor.BatchAccepted());
        expect(KeyspaceActor.CommitLoad.class).replyTo().tell(new KeyspaceActor.Committed(1, 0, 1));
        expect(LinkRequest.Attach.class).replyTo().tell(true);
        assertThat(expect(KeyspaceActor.Execute.class).pipeline()).hasSize(1);
    }

    @Test
    void aTransferThatBreaksOffIsAbortedBeforeTheNextAttempt() {
        FakeChannel primary = fullSync();
        String start = Bytes.wrap(
                        RdbBytes.version(9).stringKey("k", "v".repeat(10_000)).bytes())
                .latin1();
        primary.send("$" + (start.length() + 9) + "\r\n" + start);
        primary.disconnect();

        LinkRequest.BeginSnapshotLoad begun = expect(LinkRequest.BeginSnapshotLoad.class);
        assertThat(expect(KeyspaceActor.AbortLoad.class).id()).isEqualTo(begun.load());
        expectDown(primary);
    }

    @Test
    void theSocketIsNotReadUntilTheKeyspaceHasTakenTheLastChunk() {
        FakeChannel primary = partialResync();
        expect(LinkRequest.Attach.class).replyTo().tell(true);
        primary.send(encode("SET a 1", "SET b 2"));
        KeyspaceActor.Execute chunk = expect(KeyspaceActor.Execute.class);
        time.timePasses(Duration.ofMinutes(2));
        primary.reads.expectNoMessage(Duration.ZERO);

        chunk.replyTo().tell(Done.done());
        primary.send(encode("SET c 3"));
        assertThat(expect(KeyspaceActor.Execute.class).pipeline()).hasSize(1);
    }

    @Test
    void aPrimaryThatIsSilentForReplTimeoutIsDropped() {
        FakeChannel primary = connect(Optional.empty(), "--repl-timeout", "5");
        time.expectNoMessageFor(Duration.ofSeconds(4), keyspace);
        primary.send("\n");
        time.expectNoMessageFor(Duration.ofSeconds(4), keyspace);
        time.timePasses(Duration.ofSeconds(1));
        expectDown(primary);
    }

    @Test
    void thePauseBetweenAttemptsDoublesUpToTwoSeconds() {
        for (long millis : new long[] {100, 200, 400, 800, 1600, 2000, 2000}) {
            FakeChannel primary = connect(Optional.empty());
            primary.disconnect();
            expectDown(primary);
            time.expectNoMessageFor(Duration.ofMillis(millis - 1), keyspace);
            time.timePasses(Duration.ofMillis(1));
        }
        expect(LinkRequest.PrepareSync.class);
    }

    @Test
    void anEarlierConnectionCannotEndALaterOne() {
        FakeChannel earlier = connect(Optional.empty());
        earlier.disconnect();
        expectDown(earlier);
        time.timePasses(Duration.ofMillis(100));

        FakeChannel later = connect(Optional.empty());
        earlier.events.accept(new Transport.Closed("late news"));
        later.answer("PING", "+PONG");
        later.answer("REPLCONF listening-port 0", "+OK");
    }

    @Test
    void theAttemptEndsWhenTheEngineClosesItsConnection() {
        FakeChannel primary = partialResync();
        LinkRequest.Attach attach = expect(LinkRequest.Attach.class);
        attach.replyTo().tell(true);
        attach.connection().abort();
        expectDown(primary);
    }

    @Test
    void theAttemptEndsIfTheDataWasReplacedDuringTheHandshake() {
        FakeChannel primary = partialResync();
        expect(LinkRequest.Attach.class).replyTo().tell(false);
        expectDown(primary);
    }

    @Test
    void stoppingClosesTheConnection() {
        FakeChannel primary = connect(Optional.empty());
        link.tell(new PrimaryLinkActor.Stop());
        primary.closes.receiveMessage();
        keyspace.expectTerminated(link);
    }

    private FakeChannel connect(Optional<ReplicationOffset> reached, String... flags) {
        Settings settings = TestServers.settings(flags);
        expect(LinkRequest.PrepareSync.class)
                .replyTo()
                .tell(new SyncRequest(settings, reached, handsOver, Optional.empty()));
        FakeChannel primary = connections.receiveMessage();
        primary.events.accept(new Transport.Connected(LOOPBACK, LOOPBACK));
        return primary;
    }

    private FakeChannel afterACutBeforeTheSnapshot() {
        FakeChannel primary = fullSync();
        primary.disconnect();
        return reconnect(primary);
    }

    private FakeChannel reconnect(FakeChannel lost) {
        expectDown(lost);
        time.timePasses(Duration.ofSeconds(2));
        return upToPsync(Optional.empty());
    }

    private FakeChannel upToPsync(Optional<ReplicationOffset> reached) {
        FakeChannel primary = connect(reached);
        primary.answer("PING", "+PONG");
        primary.answer("REPLCONF listening-port 0", "+OK");
        primary.answer("REPLCONF capa eof capa psync2", "+OK");
        return primary;
    }

    private FakeChannel fullSync() {
        FakeChannel primary = upToPsync(Optional.empty());
        primary.answer("PSYNC ? -1", "+FULLRESYNC " + ID + " 7");
        expect(LinkRequest.BeginTransfer.class);
        return primary;
    }

    private FakeChannel partialResync() {
        FakeChannel primary = upToPsync(Optional.of(REACHED));
        primary.answer("PSYNC " + ID + " 42", "+CONTINUE");
        return primary;
    }

    private void expectDown(FakeChannel primary) {
        expect(LinkRequest.Detach.class);
        primary.closes.receiveMessage();
    }

    /** The keyspace's next message or link request, other than a report of progress. */
    private <T> T expect(Class<T> type) {
        KeyspaceActor.Message message = keyspace.receiveMessage();
        Object content = message instanceof KeyspaceActor.FromLink from ? from.request() : message;
        return content instanceof LinkRequest.Transferred ? expect(type) : type.cast(content);
    }

    private final class FakeChannel implements Transport.Channel {
        final Consumer<Transport.Event> events;
        final TestProbe<Done> reads = testKit.createTestProbe();
        final TestProbe<String> writes = testKit.createTestProbe();
        final TestProbe<Done> closes = testKit.createTestProbe();

        FakeChannel(Consumer<Transport.Event> events) {
            this.events = events;
        }

        @Override
        public void read() {
            reads.getRef().tell(Done.done());
        }

        @Override
        public void write(ByteString bytes) {
            writes.getRef().tell(bytes.decodeString(ISO_8859_1));
        }

        @Override
        public void close() {
            closes.getRef().tell(Done.done());
        }

        void answer(String request, String reply) {
            writes.expectMessage(encode(request));
            send(reply + "\r\n");
        }

        void send(String bytes) {
            reads.receiveMessage();
            events.accept(new Transport.Received(ByteString.fromString(bytes, ISO_8859_1)));
        }

        void disconnect() {
            reads.receiveMessage();
            events.accept(new Transport.Closed("the primary closed the connection"));
        }
    }
}
