package dev.thaw.cluster.control;

import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Handover;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Position;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.map.SlotSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the change to the map that failures, arrivals and reports call for next. */
final class Planner {
    /** @param event a sentence for the log */
    record Step(ClusterMap map, String event) {}

    private final Observations seen;
    private final Timing timing;
    private final ClusterMap map;

    Planner(ClusterMap agreed, Observations seen, Timing timing) {
        this.map = agreed.next();
        this.seen = seen;
        this.timing = timing;
    }

    /** The order matters: a move is cancelled before it can be committed, and a replica is back before one is chosen. */
    Optional<Step> next() {
        return firstOf(map.nodes(), this::markIfFailed)
                .or(() -> firstOf(map.nodes(), this::readmit))
                .or(() -> firstOf(map.primaries(), this::replaceIfFailed))
                .or(() -> firstOf(map.handovers(), this::settle))
                .or(() -> firstOf(map.moves(), this::advance))
                .or(() -> firstOf(seen.present(), this::admit));
    }

    private Optional<Step> markIfFailed(Node node) {
        Membership membership = seen.membership();
        // After a full stop, a node that has not been seen yet gets a while to appear.
        boolean isGone = !membership.has(node.identity())
                && (membership.departed().contains(node.identity().process())
                        || membership.hasNode(node.id())
                        || membership.age().compareTo(timing.nodeTimeout()) > 0);
        if (node.isFailed() || !(isGone || isForcedOut(node))) {
            return Optional.empty();
        }
        return step(
                map.with(node.markedFailed(map.epoch()))
                        .cancellingMovesOf(node.id(), node + " has failed")
                        .withoutHandovers(handover -> handover.replica().equals(node.id())
                                || (handover.primary().equals(node.id()) && !handover.isForced())),
                node + " is marked failed");
    }

    // A primary's new process may have lost data, so that is left to replaceIfFailed.
    private Optional<Step> readmit(Node node) {
        return seen.presentAs(node)
                .filter(now -> node.isFailed() && !isForcedOut(node))
                .filter(now -> !node.isPrimary()
                        || now.process().equals(node.identity().process()))
                .flatMap(now -> step(map.with(node.readmitted(now)), now.address() + " is back"));
    }

    private Optional<Step> replaceIfFailed(Node primary) {
        if (!primary.isFailed() || !seen.isFenced(primary)) {
            return Optional.empty();
        }
        Optional<Node> forced = map.handoverOf(primary.id()).flatMap(handover -> map.node(handover.replica()));
        if (forced.isPresent()) {
            Node replica = forced.get();
            return step(
                    map.promoting(replica, primary.withFloor(new Position(map.epoch(), 0))),
                    replica + " takes over from " + primary + " by force");
        }
        // Only a replica that has seen the failure has stopped confirming writes.
        List<Node> replicas = map.liveReplicasOf(primary);
        if (!replicas.stream()
                .allMatch(replica -> seen.reportOf(replica)
                        .filter(report -> report.epoch() >= primary.failedAt())
                        .isPresent())) {
            return Optional.empty();
        }
        Function<Node, Position> position =
                replica -> seen.reportOf(replica).orElseThrow().position();
        return replicas.stream()
                .filter(replica -> position.apply(replica).compareTo(primary.floor()) >= 0)
                .max(Comparator.comparing(position))
                .flatMap(best -> step(map.promoting(best, primary), best + " takes over from " + primary))
                .or(() -> seen.presentAs(primary)
                        .filter(now -> wouldEmptyNoReplica(now, primary))
                        .flatMap(now -> step(
                                map.with(primary.readmitted(now).inPlaceOf(primary, map.epoch())),
                                now.address() + " resumes from its own files")));
    }

    // After a full stop a replica may have the only files. Whether those are stale is for the operator to judge.
    private boolean wouldEmptyNoReplica(Identity restarted, Node primary) {
        return primary.slots().isEmpty()
                || seen.reportOf(restarted).orElseThrow().holding() == Report.Holding.KEYS
                || map.liveReplicasOf(primary).stream()
                        .allMatch(
                                replica -> seen.reportOf(replica).orElseThrow().holding() == Report.Holding.NOTHING);
    }

    private Optional<Step> settle(Handover handover) {
        Node primary = map.node(handover.primary()).orElseThrow();
        Node replica = map.node(handover.replica()).orElseThrow();
        if (handover.isForced()) {
            return Optional.empty();
        }
        if (seen.reportOf(primary)
                .filter(report -> report.handedOver() == handover.epoch())
                .isPresent()) {
            return step(map.promoting(replica, primary), primary + " has handed over to " + replica);
        }
        return seen.timeSince(handover.epoch()).compareTo(timing.longestHold()) > 0
                ? step(
                        map.withoutHandovers(handover::equals),
                        "The failover to " + replica + " is given up, as that has not caught up in time")
                : Optional.empty();
    }

    private Optional<Step> advance(Move move) {
        Optional<Node> source = map.node(move.source());
        if (move.state() == Move.State.CLEANING) {
            boolean isCleaning = source.filter(node -> node.isPrimary() && !node.isFailed())
                    .filter(node -> seen.reportOf(node)
                            .filter(report -> report.epoch() >= move.epoch() && report.isPurged())
                            .isEmpty())
                    .isPresent();
            return isCleaning
                    ? Optional.empty()
                    : step(
                            map.with(move.in(Move.State.SUCCESS, map.epoch(), "")),
                            "The move " + move.id() + " is complete");
        }
        return move.isRunning()
                ? advance(move, source.orElseThrow(), map.node(move.target()).orElseThrow())
                : Optional.empty();
    }

    private Optional<Step> advance(Move move, Node source, Node target) {
        Optional<String> failure = Stream.of(source, target)
                .flatMap(end ->
                        seen.reportOf(end).map(report -> report.failedMoves().get(move.id())).stream())
                .findFirst();
        if (failure.isPresent()) {
            return step(
                    map.with(move.in(Move.State.FAILED, map.epoch(), failure.get())),
                    "The move " + move.id() + " has failed: " + failure.get());
        }
        return seen.reportOf(target)
                .map(report -> report.imported().get(move.id()))
                .flatMap(offset -> step(
                        map.with(source.withSlots(source.slots().minus(move.slots())))
                                .with(target.withSlots(target.slots().plus(move.slots()))
                                        .withFloor(Collections.max(
                                                List.of(target.floor(), new Position(target.epoch(), offset)))))
                                .with(move.in(Move.State.CLEANING, map.epoch(), "")),
                        move.slots().size() + " slots have moved from " + source + " to " + target));
    }

    private Optional<Step> admit(Identity newcomer) {
        if (map.node(newcomer.id()).isPresent() || map.forgotten().contains(newcomer.id())) {
            return Optional.empty();
        }
        Node empty = Node.primary(newcomer, SlotSet.NONE, map.epoch());
        return map.neediestPrimary()
                .filter(primary -> map.liveReplicasOf(primary).size() < map.replicasEach())
                .flatMap(primary -> step(
                        map.with(empty.following(primary, map.epoch())), empty + " joins as a replica of " + primary))
                .or(() -> step(map.with(empty), empty + " joins as a primary with no slots"));
    }

    private boolean isForcedOut(Node node) {
        return map.handoverOf(node.id()).filter(Handover::isForced).isPresent();
    }

    private static <T> Optional<Step> firstOf(List<T> subjects, Function<T, Optional<Step>> rule) {
        return subjects.stream()
                .flatMap(subject -> rule.apply(subject).stream())
                .findFirst();
    }

    private static Optional<Step> step(ClusterMap next, String event) {
        return Optional.of(new Step(next, event));
    }
}
