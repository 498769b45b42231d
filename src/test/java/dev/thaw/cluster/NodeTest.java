package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.SlotRange;
import dev.thaw.client.Connection;
import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.cluster.node.ClusterBus;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.cluster.node.PeerLink;
import dev.thaw.cluster.node.Renewal;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One node, whose coordinator and target are played by the test. It owns the slot of the key b, and another node that of a. */
class NodeTest {
    private static final Duration LEASE = Duration.ofSeconds(5);
    private static final SlotSet SLOT_OF_B = SlotSet.of(new SlotRange(3300, 3300));

    private final FakeBus bus = new FakeBus();
    private final FakeLink target = new FakeLink();
    private final TestEngine server = new TestEngine(
            new ClusterHost("own", "10.0.0.1", 1, Optional.of(bus), (peer, settings) -> target),
            "--cluster-enabled",
            "yes");
    private final Session client = server.connect();
    private final Identity own = bus.last.identity();
    private final ClusterMap map =
            ClusterMap.found("c", List.of(own, new Identity("other", "p", "10.0.0.2", "", 6379, 1, LEASE)), 0);
    private final Move move = new Move("m", "own", "other", SLOT_OF_B, Move.State.RUNNING, 3, "");

    @Test
    void withNoMapItServesNoKeyAndFeedsNoReplica() {
        client.expect("GET b", "-CLUSTERDOWN The cluster is down");
        assertThat(client.call("PSYNC ? -1").text()).startsWith("NOMASTERLINK");
    }

    @Test
    void onceItsLeaseHasRunOutACommandWaitsForOneRenewal() {
        renew(map);
        server.advance(LEASE);
        client.send("SET b 1");
        client.expectNothing();
        renew(map);
        client.expectNext("+OK");

        server.advance(LEASE);
        client.send("SET b 2");
        server.engine().renew(Renewal.FAILED);
        client.expectNext("-CLUSTERDOWN The cluster is down");
    }

    @Test
    void aRenewalThatNeverEndsHoldsNobodyForEver() {
        renew(map);
        server.advance(LEASE);
        client.send("GET b");

        server.advance(LEASE.plusMillis(1));

        client.expectNext("-CLUSTERDOWN The cluster is down");
    }

    @Test
    void aMereProposalToMarkItFailedEndsItsLeaseAndTheWaitOfBlockedClients() {
        renew(map);
        client.send("BLPOP b 0");
        ClusterMap marked = map.next().with(map.nodes().get(0).markedFailed(3));

        server.engine()
                .renew(Renewal.of(
                        new Ballot(1, Optional.of(map), Optional.of(marked)),
                        own,
                        server.clock().time().nanos(),
                        ""));
        server.settle();

        client.expectNext("-CLUSTERDOWN The cluster is down");
    }

    @Test
    void aKeyThatChangesDuringAMoveIsSentAgainAndOnlyTheMapEndsTheHold() {
        renew(map);
        client.expect("MSET {b}changed 1 {b}deleted 1", "+OK");
        ClusterMap moving = map.next().with(move);
        renew(moving);
        target.answerUntil("SAVE");
        target.sent.clear();
        client.expect("INCR {b}changed", ":2");
        client.expect("DEL {b}deleted", ":1");

        target.answerUntil("END");
        assertThat(target.sent).containsExactlyInAnyOrder("RESTORE {b}changed", "DEL {b}deleted", "END");

        List<Session> held = Stream.of("GET b", "FLUSHALL", "EVAL \"return 1\" 0")
                .map(this::sending)
                .toList();
        client.expect("SET f 1", "+OK");
        for (int second = 0; second < 100; second++) {
            server.advance(Duration.ofSeconds(1));
            renew(moving);
        }
        held.forEach(Session::expectNothing);

        renew(committed(moving));
        held.get(0).expectNext("-MOVED 3300 10.0.0.2:6379");
    }

    @Test
    void theKeysThatHaveLeftAreHiddenAtOnceAndDeletedOnlyUnderALease() {
        renew(map);
        client.expect("MSET b 1", "+OK");

        server.engine()
                .renew(Renewal.of(
                        new Ballot(1, Optional.of(committed(map)), Optional.empty()),
                        own,
                        server.clock().time().nanos() - LEASE.toNanos(),
                        ""));
        server.settle();
        client.expect("KEYS *", "[]");
        assertThat(client.call("RANDOMKEY").content()).isNotEqualTo(Bytes.of("b"));
        client.expect("DBSIZE", ":1");

        renew(committed(map));
        client.expect("DBSIZE", ":0");
    }

    @Test
    void itConfirmsOnlyItsOwnIdToAReplica() {
        client.expect("REPLCONF cluster-node own", "+OK");
        client.expect("REPLCONF cluster-node other", "-ERR This is another node");
    }

    @Test
    void aFailedPrimarysSlotsCountAsServedOnlyWhileAFailoverMayBeUnderWay() {
        Node other = map.nodes().get(1);
        ClusterMap failed = map.next()
                .with(other.markedFailed(3))
                .with(Node.primary(new Identity("replica", "r", "10.0.0.3", "", 6379, 1, LEASE), SlotSet.NONE, 1)
                        .following(other, 1));
        renew(failed);
        client.expect("GET a", "-MOVED 15495 10.0.0.2:6379");

        server.advance(Duration.ofSeconds(16));
        renew(failed);

        client.expect("GET a", "-CLUSTERDOWN The cluster is down");
    }

    @Test
    void aReplicaThatHasNotSynchronisedCannotBeForcedOnARunningPrimary() {
        renew(map.next().with(map.nodes().get(0).following(map.nodes().get(1), 3)));

        assertThat(client.call("CLUSTER FAILOVER FORCE").text()).contains("would destroy it");
    }

    @Test
    void aFlushGivesAMoveUp() {
        renew(map.next().with(move));
        target.answerUntil("SAVE");

        client.expect("FLUSHALL", "+OK");
        server.settle();

        assertThat(bus.last.failedMoves()).containsOnlyKeys("m");
    }

    @Test
    void aTargetTakesTheSourcesKeysUnseenAndDropsThemIfTheMoveIsCancelled() {
        Move incoming =
                new Move("m", "other", "own", SlotSet.of(new SlotRange(15495, 15495)), Move.State.RUNNING, 3, "");
        ClusterMap moving = map.next().with(incoming);
        renew(moving);
        Session source = server.connect();
        source.expect("CLUSTER IMPORT m BEGIN", "+OK");
        source.expect("SET a 1", "+OK");
        source.expect("CLUSTER IMPORT m END", "+OK");
        server.settle();
        assertThat(bus.last.imported()).containsOnlyKeys("m");
        client.expect("KEYS *", "[]");

        renew(moving.next().with(incoming.in(Move.State.CANCELLED, 4, "")));

        client.expect("DBSIZE", ":0");
        assertThat(source.connection().state()).isNotEqualTo(Connection.State.OPEN);
    }

    private ClusterMap committed(ClusterMap before) {
        Node source = before.nodes().get(0);
        Node other = before.nodes().get(1);
        return before.next()
                .with(source.withSlots(source.slots().minus(SLOT_OF_B)))
                .with(other.withSlots(other.slots().plus(SLOT_OF_B)))
                .with(move.in(Move.State.CLEANING, 4, ""));
    }

    private Session sending(String line) {
        Session session = server.connect();
        session.send(line);
        return session;
    }

    private void renew(ClusterMap agreed) {
        server.engine()
                .renew(Renewal.of(
                        new Ballot(1, Optional.of(agreed), Optional.empty()),
                        own,
                        server.clock().time().nanos(),
                        ""));
        server.settle();
    }

    private static final class FakeBus implements ClusterBus {
        Report last;

        @Override
        public void report(Report report) {
            last = report;
        }

        @Override
        public CompletableFuture<Long> request(Change change) {
            return new CompletableFuture<>();
        }

        @Override
        public void renewSoon() {}
    }

    private final class FakeLink implements PeerLink {
        final List<String> sent = new ArrayList<>();
        private long unanswered;

        void answerUntil(String step) {
            for (int round = 0; round < 10 && !sent.contains(step); round++) {
                unanswered = 0;
                server.settle();
            }
            assertThat(sent).contains(step);
            unanswered = step.equals("END") ? 0 : unanswered;
        }

        @Override
        public void send(List<Bytes> words) {
            sent.add(
                    words.get(0).is("CLUSTER")
                            ? words.get(3).text()
                            : words.get(0).text() + " " + words.get(1).text());
            unanswered++;
        }

        @Override
        public long unansweredBytes() {
            return unanswered;
        }

        @Override
        public Optional<String> failure() {
            return Optional.empty();
        }

        @Override
        public void close() {}
    }
}
