package dev.thaw.cluster.control;

import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Report;
import dev.thaw.command.CommandException;
import dev.thaw.config.Address;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one writer of the map. Its methods wait for a quorum, and must be called one at a time. */
public final class Coordinator {
    /** What the first map is made of. */
    public record Founding(List<Address> seeds, int replicasEach) {}

    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);

    private final Registers registers;
    private final Agreement agreement;
    private final Observations seen;
    private final Founding founding;
    private final Timing timing;
    private final RandomGenerator random;
    private Ballot settled = Ballot.NONE;
    private String reportedMismatch = "";

    public Coordinator(
            Registers registers, Founding founding, Timing timing, LongSupplier nanos, RandomGenerator random) {
        this.registers = registers;
        this.agreement = new Agreement(registers, random);
        this.seen = new Observations(nanos);
        this.founding = founding;
        this.timing = timing;
        this.random = random;
    }

    /** Returns whether the report says anything new. */
    public boolean hear(Report report) {
        return seen.hear(report);
    }

    /** Makes every change that is due. Without a quorum it does nothing. */
    public void step() {
        seen.see(registers.membership());
        // A quiet cluster needs no quorum to see that nothing is due.
        if (registers.localBallot().equals(settled)
                && settled.proposed().isEmpty()
                && settled.agreed().filter(map -> plan(map).isEmpty()).isPresent()) {
            return;
        }
        try {
            Optional<ClusterMap> map = agreement.current();
            if (map.isEmpty()) {
                foundIfAllArePresent();
                return;
            }
            for (Optional<Planner.Step> step = plan(map.get()); step.isPresent(); step = plan(map.orElseThrow())) {
                agreement.decide(map, step.get().map());
                LOG.info("{}.", step.get().event());
                map = Optional.of(step.get().map());
            }
            Ballot local = registers.localBallot();
            settled = local.agreed().equals(map) ? local : Ballot.NONE;
        } catch (NoQuorumException later) {
            settled = Ballot.NONE;
        }
    }

    /** Returns the epoch of the map that has the change, or throws the error reply. */
    public long request(Change change) {
        try {
            ClusterMap map = agreement.current().orElseThrow(NoQuorumException::new);
            ClusterMap next = Changes.apply(change, map, seen::isFenced);
            agreement.decide(Optional.of(map), next);
            return next.epoch();
        } catch (NoQuorumException unsure) {
            throw CommandException.withCode(
                    "CLUSTERDOWN", "Too few nodes have answered; the change may still take effect");
        }
    }

    private Optional<Planner.Step> plan(ClusterMap agreed) {
        seen.see(registers.membership());
        seen.seeAgreed(agreed);
        return new Planner(agreed, seen, timing).next();
    }

    private void foundIfAllArePresent() throws NoQuorumException {
        List<Identity> founders = founding.seeds().stream()
                .flatMap(seed -> seen.present().stream()
                        .filter(node -> node.busAddress().equals(seed))
                        .limit(1))
                .toList();
        if (founders.size() < founding.seeds().size()) {
            return;
        }
        ClusterMap first = ClusterMap.found(Long.toHexString(random.nextLong()), founders, founding.replicasEach());
        Function<Node, Long> backup = node -> seen.reportOf(node).orElseThrow().backupBytes();
        if (first.primaries().stream().map(backup).distinct().count() == 1) {
            agreement.found(first);
            return;
        }
        // Each primary keeps only its own slots of its backup, so whatever another's lacks would be lost in silence.
        String sizes = first.primaries().stream()
                .map(node -> node + " has " + (backup.apply(node) == 0 ? "none" : backup.apply(node) + " bytes"))
                .collect(Collectors.joining(", "));
        if (!sizes.equals(reportedMismatch)) {
            reportedMismatch = sizes;
            LOG.error(
                    "The cluster is not founded, as its primaries have different backups ({}); start each with the same --restore.",
                    sizes);
        }
    }
}
