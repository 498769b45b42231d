package dev.thaw.server.cluster;

import dev.thaw.cluster.control.Membership;
import dev.thaw.cluster.control.NoQuorumException;
import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.control.Timing;
import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.node.Renewal;
import dev.thaw.config.Address;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a node in its cluster: it joins, renews the lease, and starts afresh when it has been downed or finds no
 * quorum, so that islands dissolve and no seed is indispensable. Its steps block, and are taken one at a time.
 */
final class NodeAgent {
    /**
     * How the agent acts on its server.
     *
     * @param nanos the server's time, in which its lease counts
     * @param onNewBallot asks for a step soon
     * @param onFatal ends the server with this sentence
     */
    record Outlets(LongSupplier nanos, Consumer<Renewal> onRenewal, Runnable onNewBallot, Consumer<String> onFatal) {}

    private static final Logger LOG = LoggerFactory.getLogger(NodeAgent.class);
    private static final Duration FIRST_FOUNDING = Duration.ofSeconds(2);
    private static final Duration REMINDER = Duration.ofSeconds(10);

    private final BusSettings bus;
    private final NodeStore store;
    private final Optional<Neighbourhood> neighbourhood;
    private final Outlets outlets;
    private final Timing timing;
    private volatile Report report;
    private volatile @Nullable ClusterSystem system;
    private boolean isRejoining;
    private boolean hasAskedToJoin;
    private boolean hasFounded;
    private boolean hasLeft;
    private long startedAt;
    private long stoppedAt = System.nanoTime();
    private long quorumDueAt;
    private long remindAt = System.nanoTime() + FIRST_FOUNDING.toNanos();

    NodeAgent(BusSettings bus, NodeStore store, Optional<Neighbourhood> neighbourhood, Identity self, Outlets outlets) {
        this.bus = bus;
        this.store = store;
        this.neighbourhood = neighbourhood;
        this.outlets = outlets;
        this.timing = bus.timing();
        this.report = Report.first(self).withBackupBytes(bus.backupBytes());
    }

    /** Any thread may use it, though it may have stopped by then. */
    Optional<ClusterSystem> system() {
        return Optional.ofNullable(system);
    }

    /** Any thread may call this. */
    void report(Report latest) {
        report = latest.withBackupBytes(bus.backupBytes());
        system().filter(ClusterSystem::isUp).ifPresent(running -> running.tell(report));
    }

    /** Returns how long it is until the next is due. */
    Duration step() {
        Renewal renewal = Renewal.FAILED;
        try {
            renewal = hasLeft ? renewal : attempt(running());
        } catch (NoQuorumException unanswered) {
            remind();
        } catch (RuntimeException failure) {
            LOG.error("Cannot take part in the cluster just now: {}.", failure.toString());
            stop(false);
            outlets.onRenewal().accept(renewal);
            return timing.lease();
        }
        outlets.onRenewal().accept(renewal);
        return renewal.lease().isPresent() || hasLeft ? timing.renewal() : timing.step();
    }

    void stop(boolean politely) {
        ClusterSystem old = system;
        system = null;
        if (old != null) {
            if (politely) {
                old.leave();
            }
            old.stop();
            stoppedAt = System.nanoTime();
        }
    }

    private ClusterSystem running() throws NoQuorumException {
        ClusterSystem current = system;
        if (current != null && (current.hasEnded() || (current.hasJoined() && System.nanoTime() - quorumDueAt > 0))) {
            if (current.hasEnded()) {
                LOG.warn("This node has been cut off from the others, and is trying to rejoin them.");
            }
            outlets.onRenewal().accept(Renewal.FAILED);
            stop(!current.hasEnded());
            isRejoining = true;
            current = null;
        }
        if (current == null) {
            if (System.nanoTime() - stoppedAt < timing.nodeTimeout().toNanos() && !bus.isPortFree()) {
                throw new NoQuorumException();
            }
            current = new ClusterSystem(bus, report.identity(), store);
            system = current;
            startedAt = System.nanoTime();
            hasAskedToJoin = false;
            hasFounded = false;
            renewPatience();
        }
        return current;
    }

    private Renewal attempt(ClusterSystem running) throws NoQuorumException {
        if (!running.hasJoined()) {
            renewPatience();
            join(running);
        }
        if (!running.isUp()) {
            throw new NoQuorumException();
        }
        CompletionStage<String> coordinatorsCluster = running.tell(report);
        if (!running.registers().isStarted()) {
            checkIsOwnCluster(running, coordinatorsCluster);
            running.registers().start(outlets.onNewBallot());
        }
        long start = outlets.nanos().getAsLong();
        Ballot ballot = running.registers().readAtQuorum();
        ClusterMap map = ballot.agreed().orElseThrow(NoQuorumException::new);
        renewPatience();
        remindAt = System.nanoTime() + timing.lease().toNanos();
        if (map.forgotten().contains(store.nodeId())) {
            LOG.warn(
                    "The cluster has forgotten this node, so it serves no keys; stop it, and give it an empty dir if it is to join again.");
            hasLeft = true;
            stop(true);
        }
        return Renewal.of(ballot, report.identity(), start, running.coordinatorNode());
    }

    private void join(ClusterSystem running) {
        if (neighbourhood.isPresent()) {
            Optional<Address> contact = neighbourhood.get().contact().get();
            if (contact.isPresent()
                    && (!hasAskedToJoin
                            || System.nanoTime() - startedAt > timing.lease().toNanos())) {
                hasAskedToJoin = true;
                startedAt = System.nanoTime();
                running.join(contact.get());
            }
            return;
        }
        List<Address> known = known();
        List<Address> others = known.stream()
                .filter(address -> !address.equals(bus.announced()))
                .toList();
        if (!hasAskedToJoin && !others.isEmpty()) {
            hasAskedToJoin = true;
            running.joinThrough(others);
        }
        // Each waits longer than the one before it in the list, so that those who start together found only one.
        Duration turn = timing.lease().multipliedBy(2);
        int place = known.indexOf(bus.announced());
        Duration delay =
                others.isEmpty() ? Duration.ZERO : (isRejoining ? turn : FIRST_FOUNDING).plus(turn.multipliedBy(place));
        if (place >= 0 && !hasFounded && System.nanoTime() - startedAt >= delay.toNanos()) {
            hasFounded = true;
            running.join(bus.announced());
        }
    }

    /** The roster if this node has one, and the seeds. */
    private List<Address> known() {
        return Stream.concat(roster(), bus.seeds().stream()).distinct().toList();
    }

    private Stream<Address> roster() {
        return store.ballot().maps().stream()
                .flatMap(map -> map.nodes().stream())
                .map(node -> node.identity().busAddress())
                .distinct();
    }

    // The registers of two clusters would merge, and one's map would then have the other's keys deleted.
    private void checkIsOwnCluster(ClusterSystem running, CompletionStage<String> coordinatorsCluster)
            throws NoQuorumException {
        Optional<String> own = store.ballot().agreed().map(ClusterMap::id);
        if (own.isEmpty()) {
            return;
        }
        String theirs =
                ClusterSystem.await(coordinatorsCluster, timing.patience()).orElseThrow(NoQuorumException::new);
        if (Stream.concat(Stream.of(theirs), running.clusterIds())
                .anyMatch(id -> !id.isEmpty() && !id.equals(own.get()))) {
            outlets.onFatal()
                    .accept(
                            "This node's dir belongs to another cluster than the one that it has found; correct --cluster-seeds, or name an empty --dir.");
            hasLeft = true;
            stop(true);
            throw new NoQuorumException();
        }
    }

    private void renewPatience() {
        quorumDueAt = System.nanoTime()
                + (long) (timing.lease().toNanos() * ThreadLocalRandom.current().nextDouble(4, 6));
    }

    private void remind() {
        if (System.nanoTime() - remindAt < 0) {
            return;
        }
        remindAt = System.nanoTime() + REMINDER.toNanos();
        List<Address> present = system().stream()
                .flatMap(running -> running.membership().up())
                .map(Membership.Member::busAddress)
                .toList();
        // A seed that the cluster has forgotten counts towards no majority.
        String absent = (store.ballot().maps().isEmpty() ? bus.seeds().stream() : roster())
                .filter(address -> !present.contains(address) && !address.equals(bus.announced()))
                .map(Address::toString)
                .collect(Collectors.joining(", "));
        if (!absent.isEmpty()) {
            LOG.info(
                    store.ballot().maps().isEmpty() && bus.seeds().contains(bus.announced())
                            ? "Waiting for {}: a new cluster needs every seed, with the same seeds and TLS settings."
                            : "Waiting for {}: a majority of the nodes must be running and able to reach each other.",
                    absent);
        } else if (store.ballot().maps().isEmpty()
                && System.nanoTime() - startedAt > timing.nodeTimeout().toNanos()) {
            LOG.info("Every seed is here, but there is no map yet; the log of one of them says why.");
        }
    }
}
