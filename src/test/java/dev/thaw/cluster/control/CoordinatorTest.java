package dev.thaw.cluster.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.SlotRange;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Position;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.config.Address;
import dev.thaw.testing.ManualClock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The primaries n0 and n1, with the replicas n2 and n4, and n3 and n5. */
class CoordinatorTest {
    private static final Timing TIMING = new Timing(Duration.ofSeconds(15));

    private final ManualClock clock = new ManualClock();
    private final Random random = new Random(1);
    private final List<NodeStore> copies =
            Stream.generate(NodeStore::inMemory).limit(6).toList();
    private final Map<String, Identity> members = new LinkedHashMap<>();
    private final Set<String> departed = new HashSet<>();
    private final MemoryRegisters registers = new MemoryRegisters(copies, 1, this::membership, random);
    private Coordinator coordinator;

    @BeforeEach
    void found() {
        IntStream.range(0, 6).forEach(i -> members.put("n" + i, identity(i, "first")));
        replaceCoordinator();
        coordinator.step();
    }

    @Test
    void aReplicaTakesOverOnlyOnceTheLeaseHasRunOutAndEveryReplicaHasStoppedFollowing() {
        leave("n0");
        report("n2", 100);
        after(TIMING.lease().multipliedBy(2));
        assertThat(ownerOfSlot0()).isEqualTo("n0");

        replaceCoordinator();
        report("n2", 100);
        report("n4", 101);
        after(TIMING.lease());
        assertThat(ownerOfSlot0()).isEqualTo("n0");

        after(Duration.ofSeconds(1));
        assertThat(ownerOfSlot0()).isEqualTo("n4");
        assertThat(map().replicasOf(node("n4"))).extracting(Node::id).containsExactly("n0", "n2");
    }

    @Test
    void aRestartedPrimaryYieldsToASynchronisedReplicaAndOtherwiseResumes() {
        restart(0);
        restart(1);
        report("n2", 5);
        Stream.of("n3", "n4", "n5").forEach(id -> report(id, Position.NONE));

        assertThat(ownerOfSlot0()).isEqualTo("n2");
        assertThat(node("n1").isPrimary()).isTrue();
        assertThat(map().nodes()).noneMatch(Node::isFailed);
    }

    @Test
    void aReplicaThatLacksAMovedSlotNeverTakesOverUnlessItIsForced() {
        coordinator.request(
                new Change(Change.Kind.MIGRATE, "n1", "n0", SlotSet.of(new SlotRange(16383, 16383)), false));
        coordinator.hear(new Report(
                members.get("n0"),
                map().epoch(),
                Position.NONE,
                Map.of(map().moves().get(0).id(), 500L),
                Map.of(),
                0,
                true,
                Report.Holding.NOTHING,
                0));
        coordinator.step();
        assertThat(map().ownerOf(16383).map(Node::id)).contains("n0");

        leave("n0");
        Stream.of("n2", "n4").forEach(id -> report(id, 499));
        after(TIMING.nodeTimeout());
        assertThat(ownerOfSlot0()).isEqualTo("n0");

        coordinator.request(Change.of(Change.Kind.FAILOVER, "n2", true));
        coordinator.step();
        assertThat(ownerOfSlot0()).isEqualTo("n2");
    }

    @Test
    void aPrimaryThatComesBackEmptyDoesNotWipeAReplicaThatHasFiles() {
        IntStream.of(0, 2, 4).forEach(this::restart);
        Map.of("n0", Report.Holding.NOTHING, "n2", Report.Holding.KEYS, "n4", Report.Holding.NOTHING)
                .forEach((id, holding) -> coordinator.hear(new Report(
                        members.get(id), map().epoch(), Position.NONE, Map.of(), Map.of(), 0, true, holding, 0)));

        after(TIMING.nodeTimeout());
        assertThat(node("n0").isFailed()).isTrue();

        coordinator.request(Change.of(Change.Kind.FAILOVER, "n2", true));
        coordinator.step();
        assertThat(ownerOfSlot0()).isEqualTo("n2");
    }

    @Test
    void aRunningNodeIsNotForgottenIfTheRestWouldHaveNoMajority() {
        leave("n4");
        leave("n5");
        coordinator.request(Change.of(Change.Kind.FORGET, "n3", false));
        members.remove("n3");

        assertThatThrownBy(() -> coordinator.request(Change.of(Change.Kind.FORGET, "n2", false)))
                .hasMessageContaining("forget the failed ones first");
        assertThat(registers.localBallot().proposed()).isEmpty();
    }

    @Test
    void primariesWithDifferentBackupsFoundNoCluster() {
        MemoryRegisters fresh = new MemoryRegisters(
                Stream.generate(NodeStore::inMemory).limit(6).toList(), 0, this::membership, random);
        Coordinator founder = new Coordinator(
                fresh,
                new Coordinator.Founding(
                        members.values().stream().map(Identity::busAddress).toList(), 2),
                TIMING,
                clock.time()::nanos,
                random);
        members.values()
                .forEach(member -> founder.hear(
                        Report.first(member).withBackupBytes(member.id().equals("n0") ? 100 : 0)));
        founder.step();
        assertThat(fresh.localBallot().maps()).isEmpty();

        founder.hear(Report.first(members.get("n1")).withBackupBytes(100));
        founder.step();
        assertThat(fresh.localBallot().agreed()).isPresent();
    }

    @Test
    void aFailureAtEitherEndCancelsAMove() {
        coordinator.request(Change.of(Change.Kind.DRAIN, "n0", false));

        leave("n1");

        assertThat(map().moves()).extracting(Move::state).containsExactly(Move.State.CANCELLED);
        assertThat(ownerOfSlot0()).isEqualTo("n0");
    }

    @Test
    void halfOfTheRosterChangesNothing() {
        long epoch = map().epoch();
        List.of("n0", "n2", "n3").forEach(id -> departed.add(members.remove(id).process()));

        after(TIMING.nodeTimeout());

        assertThat(map().epoch()).isEqualTo(epoch);
        assertThatThrownBy(() -> coordinator.request(Change.of(Change.Kind.REBALANCE, "n1", false)))
                .hasMessageStartingWith("CLUSTERDOWN");
    }

    @Test
    void aMemberOutsideTheRosterRaisesTheQuorum() {
        assertThat(membership().quorumFor(registers.localBallot())).isEqualTo(4);

        members.put("n6", identity(6, "first"));

        assertThat(membership().quorumFor(registers.localBallot())).isEqualTo(5);
    }

    @Test
    void slotsAreGivenUpOnlyByForceAndOnlyOnceTheirNodeIsFenced() {
        Change forget = Change.of(Change.Kind.FORGET, "n0", false);
        Change force = Change.of(Change.Kind.FORGET, "n0", true);
        assertThatThrownBy(() -> coordinator.request(force)).hasMessageContaining("CLUSTER DRAIN");
        List.of("n2", "n4")
                .forEach(id -> coordinator.request(new Change(Change.Kind.REPLICATE, id, "n1", SlotSet.NONE, false)));
        leave("n0");

        assertThatThrownBy(() -> coordinator.request(forget)).hasMessageContaining("FORCE");
        assertThatThrownBy(() -> coordinator.request(force)).hasMessageContaining("may still be serving");
        after(TIMING.nodeTimeout());
        coordinator.request(force);

        assertThat(node("n1").slots()).isEqualTo(SlotSet.ALL);
    }

    @Test
    void rivalCoordinatorsNeverAgreeOnDifferentMapsOfOneEpoch() {
        Map<Long, ClusterMap> decided = new HashMap<>();
        MemoryRegisters rivals = new MemoryRegisters(copies, 2, this::membership, random);
        Agreement first = new Agreement(registers, random);
        Agreement second = new Agreement(rivals, random);
        registers.beforeEachStep(() -> {
            if (random.nextInt(4) == 0) {
                tryToChange(second, decided);
            }
        });

        for (int round = 0; round < 3000; round++) {
            tryToChange(first, decided);
        }

        assertThat(decided).hasSizeGreaterThan(3000);
    }

    private void tryToChange(Agreement agreement, Map<Long, ClusterMap> decided) {
        try {
            ClusterMap current = agreement.current().orElseThrow();
            assertThat(decided.computeIfAbsent(current.epoch(), unused -> current))
                    .isEqualTo(current);
            ClusterMap next = current.next().with(current.nodes().get(0).withFloor(new Position(1, random.nextLong())));
            agreement.decide(Optional.of(current), next);
            assertThat(decided.computeIfAbsent(next.epoch(), unused -> next)).isEqualTo(next);
        } catch (NoQuorumException outvoted) {
            // That is how a rival's term shows.
        }
    }

    private void replaceCoordinator() {
        List<Address> seeds = IntStream.range(0, 6)
                .mapToObj(i -> identity(i, "").busAddress())
                .toList();
        coordinator =
                new Coordinator(registers, new Coordinator.Founding(seeds, 2), TIMING, clock.time()::nanos, random);
        members.values().forEach(member -> coordinator.hear(Report.first(member)));
        coordinator.step();
    }

    private void leave(String id) {
        departed.add(members.remove(id).process());
        coordinator.step();
    }

    private void restart(int index) {
        members.put("n" + index, identity(index, "second"));
        coordinator.hear(Report.first(members.get("n" + index)));
        coordinator.step();
    }

    private void report(String replica, long offset) {
        report(replica, new Position(node(node(replica).primary().orElseThrow()).epoch(), offset));
    }

    private void report(String replica, Position position) {
        coordinator.hear(new Report(
                members.get(replica), map().epoch(), position, Map.of(), Map.of(), 0, true, Report.Holding.NOTHING, 0));
        coordinator.step();
    }

    private void after(Duration duration) {
        clock.advance(duration);
        coordinator.step();
    }

    private ClusterMap map() {
        return registers.localBallot().agreed().orElseThrow();
    }

    private Node node(String id) {
        return map().node(id).orElseThrow();
    }

    private String ownerOfSlot0() {
        return map().ownerOf(0).orElseThrow().id();
    }

    private Membership membership() {
        return new Membership(
                members.values().stream()
                        .map(member -> new Membership.Member(member.id(), member.process(), member.busAddress(), true))
                        .toList(),
                departed,
                Duration.ZERO);
    }

    private static Identity identity(int index, String life) {
        return new Identity("n" + index, life + index, "10.0.0." + index, "", 6379, 16379, TIMING.lease());
    }
}
