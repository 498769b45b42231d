package dev.thaw.cluster.control;

import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Handover;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Report;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the coordinator has heard and seen. A new coordinator starts with none, and so waits out every lease afresh. */
final class Observations {
    private final LongSupplier nanos;
    private final Map<String, Report> byProcess = new HashMap<>();
    // When each epoch that marked a failure or recorded a handover was first seen to be agreed.
    private final Map<Long, Long> firstSeen = new HashMap<>();
    private Membership membership = new Membership(List.of(), Set.of(), Duration.ZERO);

    Observations(LongSupplier nanos) {
        this.nanos = nanos;
    }

    boolean hear(Report report) {
        return !report.equals(byProcess.put(report.identity().process(), report));
    }

    void see(Membership now) {
        membership = now;
        byProcess.keySet().removeAll(now.departed());
    }

    void seeAgreed(ClusterMap map) {
        Set<Long> epochs = Stream.concat(
                        map.nodes().stream().map(Node::failedAt),
                        map.handovers().stream().map(Handover::epoch))
                .collect(Collectors.toSet());
        firstSeen.keySet().retainAll(epochs);
        epochs.forEach(epoch -> firstSeen.putIfAbsent(epoch, nanos.getAsLong()));
    }

    Membership membership() {
        return membership;
    }

    /** The last report of the process that the map has for a node. */
    Optional<Report> reportOf(Node node) {
        return reportOf(node.identity());
    }

    Optional<Report> reportOf(Identity process) {
        return Optional.ofNullable(byProcess.get(process.process()));
    }

    /** The members that have reported. */
    List<Identity> present() {
        return membership
                .up()
                .flatMap(member -> Stream.ofNullable(byProcess.get(member.process())))
                .map(Report::identity)
                .toList();
    }

    /** The process that a node is running now. It is the map's if that is still a member. */
    Optional<Identity> presentAs(Node node) {
        return present().stream()
                .filter(identity -> identity.id().equals(node.id()))
                .filter(identity -> !membership.has(node.identity())
                        || identity.process().equals(node.identity().process()))
                .findAny();
    }

    Duration timeSince(long epoch) {
        return Duration.ofNanos(nanos.getAsLong() - firstSeen.getOrDefault(epoch, nanos.getAsLong()));
    }

    /**
     * Whether a node that is marked failed has surely stopped serving. Its lease has run out, with a tenth to spare for
     * its clock, or another process has taken over its files and its address.
     */
    boolean isFenced(Node failed) {
        Identity old = failed.identity();
        return timeSince(failed.failedAt())
                                .compareTo(old.lease().plus(old.lease().dividedBy(10)))
                        > 0
                || presentAs(failed)
                        .filter(now -> !now.process().equals(old.process())
                                && now.busAddress().equals(old.busAddress()))
                        .isPresent();
    }
}
