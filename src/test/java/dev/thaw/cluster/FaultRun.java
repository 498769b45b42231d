package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.cluster.node.SlotExport;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts three primaries with a replica each through seeded faults while {@link Writers} write, and checks the {@link
 * History}. The arguments are a directory, the seed, the number of faults, and {@code bridged} or {@code loopback}.
 */
final class FaultRun {
    private enum Fault {
        /** A move is stopped at a step, and its source, its target or the coordinator gets a signal. */
        BROKEN_MOVE,
        KILLED_PRIMARY,
        PARTITION,
        PLANNED_FAILOVER,
        PAUSED_PRIMARY,
        /** A primary holds its writes for a replica that is stopped, and one of the two or the coordinator gets a signal. */
        BROKEN_HANDOVER,
        ONE_WAY_PARTITION,
        MOVE,
        /** The coordinator or the replica gets a signal between a primary's failure and its replacement. */
        BROKEN_FAILOVER,
        FULL_RESTART
    }

    private static final Duration TIMEOUT = ThawNodes.NODE_TIMEOUT;
    // How far a replica may lag before a fault, on a machine that is overloaded.
    private static final long LAG = Duration.ofSeconds(1).toNanos();
    private static final int BYSTANDERS = 3000;

    private final Network network;
    private final ThawNodes nodes;
    private final Random random;
    private final List<History.Outage> outages = new ArrayList<>();
    private final Set<ThawNode> struck = new LinkedHashSet<>();
    private final Set<ThawNode> paused = new HashSet<>();
    private final Map<Fault, List<Double>> takeovers = new EnumMap<>(Fault.class);
    private int brokenMoves;

    private FaultRun(Network network, ThawNodes nodes, long seed) {
        this.network = network;
        this.nodes = nodes;
        this.random = new Random(seed);
        this.brokenMoves = random.nextInt(36);
    }

    public static void main(String[] arguments) {
        Network network = arguments[3].equals("bridged") ? Network.bridged() : Network.loopback();
        try (ThawNodes nodes = new ThawNodes(network, Path.of(arguments[0]), 6)) {
            nodes.start(
                    "--cluster-replicas",
                    "1",
                    "--appendonly",
                    "yes",
                    "--appendfsync",
                    "always",
                    "--protected-mode",
                    "no",
                    "--enable-debug-command",
                    "yes");
            new FaultRun(network, nodes, Long.parseLong(arguments[1])).run(Integer.parseInt(arguments[2]));
        }
    }

    private void run(int count) {
        addBystanders();
        List<Fault> kinds = Stream.of(Fault.values())
                .filter(fault -> network.isBridged() || !fault.name().endsWith("PARTITION"))
                .toList();
        Writers writers = new Writers(
                nodes.all().stream().collect(Collectors.toMap(ThawNode::toString, node -> node::connect)), true);
        try (writers) {
            for (int i = 0; i < count; i++) {
                // A move has the most steps to break, so after one of each kind it comes more often.
                Fault fault = i < kinds.size()
                        ? kinds.get(i)
                        : random.nextInt(4) == 0 ? Fault.BROKEN_MOVE : kinds.get(random.nextInt(kinds.size()));
                System.out.println(Instant.now() + " fault " + (i + 1) + ": " + fault);
                long start = System.nanoTime();
                inflict(fault, writers);
                recover(start);
                writers.nextGeneration();
            }
        }

        History.Verdict verdict = new History(writers.writes(), outages, nodes::listAt).check();
        System.out.printf(
                "%d faults, %d acknowledged writes, %d lost, %d violations%n",
                count,
                verdict.acknowledged(),
                verdict.lost(),
                verdict.violations().size());
        takeovers.forEach((fault, times) -> System.out.printf(
                Locale.ROOT,
                "%s, %d times: the replica's first write after %.2f timeouts at the median and %.2f at most%n",
                fault,
                times.size(),
                times.stream().sorted().toList().get(times.size() / 2),
                Collections.max(times)));
        assertThat(verdict.violations().stream().limit(20)).isEmpty();
        assertThat(nodes.all()).allSatisfy(node -> assertThat(node.log()).doesNotContain("\tat ", " ERROR "));
    }

    private void inflict(Fault fault, Writers writers) {
        String tag = Writers.tag(random.nextInt(Writers.TAGS));
        ThawNode primary = nodes.ownerOf(tag);
        ThawNode replica = nodes.replicaOf(primary);
        ThawNode coordinator = nodes.coordinator();
        long start = System.nanoTime();
        switch (fault) {
            case KILLED_PRIMARY -> strike(primary, true);
            case PAUSED_PRIMARY -> strike(primary, false);
            case PARTITION, ONE_WAY_PARTITION -> cutOff(primary, fault == Fault.PARTITION);
            case PLANNED_FAILOVER -> {
                assertThat(replica.call("CLUSTER FAILOVER")).hasToString("+OK");
                Eventually.holds(() -> assertThat(nodes.ownerOf(tag)).isSameAs(replica));
            }
            case MOVE -> move(primary, tag, otherPrimary(primary));
            case BROKEN_MOVE -> breakMove(primary, tag, coordinator);
            case BROKEN_HANDOVER -> breakHandover(primary, replica, coordinator);
            case BROKEN_FAILOVER -> breakFailover(primary, replica, coordinator);
            case FULL_RESTART -> killAll();
        }
        if (EnumSet.of(Fault.KILLED_PRIMARY, Fault.PAUSED_PRIMARY, Fault.PARTITION, Fault.ONE_WAY_PARTITION)
                .contains(fault)) {
            Supplier<OptionalLong> first = () -> writers.firstAcknowledgement(replica.toString(), start);
            Eventually.holds(() -> assertThat(first.get()).isPresent());
            takeovers
                    .computeIfAbsent(fault, unused -> new ArrayList<>())
                    .add((first.get().orElseThrow() - start) / (double) TIMEOUT.toNanos());
        }
    }

    /** Goes through every step, victim and signal in turn. */
    private void breakMove(ThawNode source, String tag, ThawNode coordinator) {
        int turn = brokenMoves++;
        SlotExport.Step step = List.of(SlotExport.Step.values()).get(turn % 6);
        ThawNode target = otherPrimary(source);
        // The end of a move passes in milliseconds, so it is met by letting go of the step before it.
        SlotExport.Step stop = step == SlotExport.Step.END ? SlotExport.Step.HOLD : step;
        source.call("DEBUG CLUSTER-STOP-MOVES-AFTER " + stop);
        move(source, tag, target);
        Eventually.holds(
                () -> assertThat(source.call("CLUSTER GETSLOTMIGRATIONS").toString())
                        .containsIgnoringCase("\"step\", \"" + stop + "\""));
        ThawNode victim = List.of(source, target, coordinator).get(turn / 6 % 3);
        if (victim != source && step != SlotExport.Step.END) {
            strike(victim, turn / 18 % 2 == 0);
        }
        if (victim != source || step == SlotExport.Step.END) {
            source.call("DEBUG CLUSTER-STOP-MOVES-AFTER END");
        }
        if (victim == source || step == SlotExport.Step.END) {
            pause(Duration.ofMillis(80));
            strike(victim, turn / 18 % 2 == 0);
        }
        pause(TIMEOUT.multipliedBy(2));
    }

    private void breakHandover(ThawNode primary, ThawNode replica, ThawNode coordinator) {
        try (RespClient operator = replica.connect()) {
            operator.send("CLUSTER FAILOVER");
            pause(Duration.ofMillis(40));
            strike(replica, false);
            pause(Duration.ofMillis(200));
            ThawNode victim = List.of(primary, replica, coordinator).get(random.nextInt(3));
            strike(victim, random.nextBoolean());
            if (victim != replica) {
                resume(replica);
            }
        }
        pause(TIMEOUT.multipliedBy(2));
    }

    private void breakFailover(ThawNode primary, ThawNode replica, ThawNode coordinator) {
        strike(primary, random.nextBoolean());
        Eventually.holds(() -> assertThat(replica.call("CLUSTER NODES").text()).contains(",fail"));
        pause(TIMEOUT.dividedBy(2));
        strike(coordinator != primary && random.nextBoolean() ? coordinator : replica, random.nextBoolean());
        pause(TIMEOUT.multipliedBy(2));
    }

    private void move(ThawNode source, String tag, ThawNode target) {
        int slot = HashSlot.of(Bytes.of(tag));
        Reply owned = source.call("CLUSTER SLOTS").items().stream()
                .filter(range -> range.get(1).number() >= slot)
                .findFirst()
                .orElseThrow();
        assertThat(source.call("CLUSTER MIGRATESLOTS SLOTSRANGE %d %d NODE %s"
                        .formatted(
                                Math.max(owned.get(0).number(), slot - 200),
                                Math.min(owned.get(1).number(), slot + 200),
                                target)))
                .hasToString("+OK");
    }

    private void cutOff(ThawNode node, boolean bothWays) {
        struck.add(node);
        boolean outwards = random.nextBoolean();
        for (ThawNode other :
                nodes.all().stream().filter(other -> other != node).toList()) {
            if (bothWays || outwards) {
                network.block(node, other);
            }
            if (bothWays || !outwards) {
                network.block(other, node);
            }
        }
    }

    // Every write is on disk before it is answered, so this may lose nothing.
    private void killAll() {
        nodes.all().forEach(node -> node.signal("STOP"));
        nodes.all().forEach(ThawNode::kill);
    }

    private void strike(ThawNode node, boolean kills) {
        System.out.println("  " + (kills ? "kill -9 " : "SIGSTOP ") + node);
        struck.add(node);
        if (kills) {
            node.kill();
            paused.remove(node);
        } else if (node.isRunning()) {
            node.signal("STOP");
            paused.add(node);
        }
    }

    private void resume(ThawNode node) {
        if (paused.remove(node)) {
            node.signal("CONT");
        }
    }

    private void recover(long start) {
        network.heal();
        List.copyOf(paused).forEach(this::resume);
        nodes.all().stream().filter(node -> !node.isRunning()).forEach(ThawNode::restart);
        nodes.all().forEach(node -> Eventually.holds(() -> node.call("DEBUG CLUSTER-STOP-MOVES-AFTER END")));
        // A node that has just woken may look healthy for a moment before it is downed.
        nodes.awaitHealthy();
        LockSupport.parkNanos(struck.isEmpty() ? 0 : TIMEOUT.toNanos() / 2);
        nodes.awaitHealthy();
        struck.forEach(node -> outages.add(new History.Outage(node.toString(), start - LAG, System.nanoTime())));
        struck.clear();
        Eventually.holds(() -> assertThat(nodes.primaries().stream()
                        .mapToLong(node -> node.call("KEYS bystander:*").items().size())
                        .sum())
                .isEqualTo(BYSTANDERS));
    }

    /** Keys that nobody writes, so that a move has some to copy, and each must stay on exactly one primary. */
    private void addBystanders() {
        for (ThawNode primary : nodes.primaries()) {
            try (RespClient client = primary.connect()) {
                IntStream.range(0, BYSTANDERS).forEach(key -> client.send("SET bystander:" + key + " x"));
                IntStream.range(0, BYSTANDERS).forEach(key -> client.receive());
                client.call("WAIT 1 0");
            }
        }
    }

    private ThawNode otherPrimary(ThawNode primary) {
        return nodes.primaries().stream()
                .filter(other -> other != primary)
                .toList()
                .get(random.nextInt(2));
    }

    /** Waits for a random part of this. It is real time, since the nodes are processes. */
    private void pause(Duration longest) {
        LockSupport.parkNanos((long) (longest.toNanos() * random.nextDouble()));
    }
}
