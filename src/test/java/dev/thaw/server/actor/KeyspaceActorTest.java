package dev.thaw.server.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.engine.LoadId;
import dev.thaw.engine.ServerMetrics;
import dev.thaw.family.Catalog;
import dev.thaw.memory.Heap;
import dev.thaw.memory.HeapGuard;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.Metadata;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import dev.thaw.value.StringValue;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.Done;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class KeyspaceActorTest {
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
    private static final LoadId LOAD = new LoadId(1);

    @AutoClose("shutdownTestKit")
    private final ActorTestKit testKit = ActorTestKit.create();

    private final ManualClock clock = new ManualClock();
    private final ActorRef<KeyspaceActor.Message> keyspace = testKit.spawn(KeyspaceActor.create(
            TestServers.settings(),
            Catalog.COMMANDS,
            new Users(TestServers.settings(), Catalog.COMMANDS),
            new HeapGuard(Heap.shared()),
            clock.time(),
            Unchecked.get(() -> new StartupFiles(TestServers.settings(), new Disk())),
            new KeyspaceActor.Peers(self -> link -> () -> {}, wakeUp -> ClusterHost.alone("")),
            new Lifecycle(() -> {}, () -> {}, new Rescue())));
    private final TestProbe<KeyspaceActor.LoadReply> loader = testKit.createTestProbe();
    private final Session client = connect();

    @Test
    void requestsAreAnsweredInOrder() {
        client.send("SET n 1");
        client.send("INCR n");
        client.send("GET n");
        List.of("+OK", ":2", "\"2\"").forEach(client::expectNext);
    }

    @Test
    void aLoadedKeyVanishesOnceItsDeadlineHasPassed() {
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        load(
                key("token", Optional.of(clock.instant().plusSeconds(5))),
                key("stale", Optional.of(clock.instant().minusMillis(1))));
        loader.expectMessage(new KeyspaceActor.BatchAccepted());
        keyspace.tell(new KeyspaceActor.CommitLoad(LOAD, new Metadata(), loader.getRef()));
        loader.expectMessage(new KeyspaceActor.Committed(1, 1, 1));
        client.expect("KEYS *", "[\"token\"]");

        clock.advance(Duration.ofSeconds(6));
        keyspace.tell(new KeyspaceActor.Tick());
        client.expect("DBSIZE", ":0");
    }

    @Test
    void aKeySentAloneIsServedFromTheCommitUntilItsDeadline() {
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        keyspace.tell(key("token", Optional.of(clock.instant().plusSeconds(5))));
        keyspace.tell(new KeyspaceActor.CommitLoad(LOAD, new Metadata(), loader.getRef()));
        loader.expectMessage(new KeyspaceActor.Committed(1, 0, 1));
        client.expect("EXISTS token", ":1");

        clock.advance(Duration.ofSeconds(6));
        client.expect("EXISTS token", ":0");
    }

    @Test
    void aKeySentAloneTwiceAbortsTheLoad() {
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        keyspace.tell(key("a", Optional.empty()));
        keyspace.tell(key("a", Optional.empty()));
        keyspace.tell(new KeyspaceActor.CommitLoad(LOAD, new Metadata(), loader.getRef()));
        loader.expectMessage(new KeyspaceActor.Abandoned());
    }

    @Test
    void aServerIsNotReadyWhileItLoads() {
        TestProbe<ServerMetrics> metrics = testKit.createTestProbe();
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        keyspace.tell(new KeyspaceActor.GetMetrics(metrics.getRef()));
        assertThat(metrics.receiveMessage().isReady()).isFalse();

        keyspace.tell(new KeyspaceActor.CommitLoad(LOAD, new Metadata(), loader.getRef()));
        keyspace.tell(new KeyspaceActor.GetMetrics(metrics.getRef()));
        assertThat(metrics.receiveMessage().isReady()).isTrue();
    }

    @Test
    void aRepeatedKeyIsReportedByItsPlaceInTheBatch() {
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        load(key("a", Optional.empty()), key("b", Optional.empty()), key("a", Optional.empty()));
        loader.expectMessage(new KeyspaceActor.KeyRepeated(2));
    }

    @Test
    void anAbortedLoadDisconnectsWaitingAndLaterClientsWithNoReply() {
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        load(key("a", Optional.empty()));
        client.send("GET a");
        keyspace.tell(new KeyspaceActor.AbortLoad(LOAD));
        Session late = connect();
        late.send("GET a");

        for (Session session : List.of(client, late)) {
            assertThat(session.connection().state()).isEqualTo(Connection.State.CLOSE);
            session.expectNothing();
        }
    }

    @Test
    void aLoaderThatWasGivenUpCannotReachALaterLoad() {
        LoadId later = new LoadId(2);
        keyspace.tell(new KeyspaceActor.BeginLoad(LOAD));
        keyspace.tell(new KeyspaceActor.BeginLoad(later));

        load(key("stray", Optional.empty()));
        keyspace.tell(new KeyspaceActor.CommitLoad(LOAD, new Metadata(), loader.getRef()));
        keyspace.tell(new KeyspaceActor.AbortLoad(LOAD));
        keyspace.tell(new KeyspaceActor.CommitLoad(later, new Metadata(), loader.getRef()));

        assertThat(loader.receiveSeveralMessages(3))
                .containsExactly(
                        new KeyspaceActor.Abandoned(),
                        new KeyspaceActor.Abandoned(),
                        new KeyspaceActor.Committed(0, 0, 0));
        client.expect("DBSIZE", ":0");
    }

    private Session connect() {
        Connection connection = new Connection(LOOPBACK, LOOPBACK, () -> {});
        TestProbe<Done> accepted = testKit.createTestProbe();
        keyspace.tell(new KeyspaceActor.Connect(connection));
        return new Session(connection, requests -> {
            keyspace.tell(new KeyspaceActor.Execute(connection, requests, 0, accepted.getRef()));
            accepted.receiveMessage();
        });
    }

    private void load(KeyspaceActor.LoadKey... keys) {
        keyspace.tell(new KeyspaceActor.LoadBatch(LOAD, LoadKeyBatch.of(LOAD, List.of(keys)), 0, 0, loader.getRef()));
    }

    private static KeyspaceActor.LoadKey key(String name, Optional<Instant> expiresAt) {
        return new KeyspaceActor.LoadKey(LOAD, 0, Bytes.of(name), new StringValue(Bytes.of("v")), expiresAt);
    }
}
