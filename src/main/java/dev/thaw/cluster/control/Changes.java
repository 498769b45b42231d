package dev.thaw.cluster.control;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.HashSlot;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Handover;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.command.CommandException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Makes of an operator's {@link Change} the next map, or throws the error reply. */
final class Changes {
    private final Predicate<Node> isFenced;
    private ClusterMap map;

    private Changes(ClusterMap next, Predicate<Node> isFenced) {
        this.map = next;
        this.isFenced = isFenced;
    }

    static ClusterMap apply(Change change, ClusterMap agreed, Predicate<Node> isFenced) {
        Changes changes = new Changes(agreed.next(), isFenced);
        Node node = changes.named(change.node());
        switch (change.kind()) {
            case FAILOVER -> changes.failOverTo(node, change.isForced());
            case MIGRATE -> changes.migrate(node, changes.named(change.other()), change.slots());
            case REBALANCE -> changes.rebalance();
            case DRAIN -> changes.drain(node);
            case CANCEL_MOVES -> changes.cancelMoves();
            case REPLICATE -> changes.replicate(node, changes.named(change.other()));
            case FORGET -> changes.forget(node, change.isForced());
        }
        return changes.map;
    }

    private void failOverTo(Node replica, boolean isForced) {
        check(!replica.isPrimary(), "You should send CLUSTER FAILOVER to a replica");
        Node primary = named(replica.primary().orElseThrow());
        checkLive(replica);
        check(isForced || !primary.isFailed(), "Master is down or failed, please use CLUSTER FAILOVER FORCE");
        check(isForced || map.handoverOf(primary.id()).isEmpty(), "A failover of this shard is under way");
        map = map.with(new Handover(primary.id(), replica.id(), map.epoch(), isForced))
                .cancellingMovesOf(primary.id(), primary + " is failing over");
    }

    private void migrate(Node source, Node target, SlotSet slots) {
        check(!source.id().equals(target.id()), "Target node can not be this node.");
        check(slots.minus(source.slots()).isEmpty(), "Slots are not served by this node.");
        check(
                map.runningMoves().stream()
                        .allMatch(move -> move.slots().within(slots).isEmpty()),
                "Some of these slots are being moved already");
        for (Node end : List.of(source, target)) {
            check(end.isPrimary(), end + " is not a primary");
            checkLive(end);
            check(map.handoverOf(end.id()).isEmpty(), end + " is failing over");
        }
        String id = map.epoch() + "-" + slots.ranges().get(0).first();
        map = map.with(target.withDrained(false))
                .with(new Move(id, source.id(), target.id(), slots, Move.State.RUNNING, map.epoch(), ""));
    }

    private void rebalance() {
        checkNoMoves();
        List<Node> takers = takers();
        Map<String, Integer> shares = new HashMap<>();
        // Those who have the most keep the odd slots, so that a balanced cluster moves nothing.
        for (int i = 0; i < takers.size(); i++) {
            shares.put(
                    takers.get(takers.size() - 1 - i).id(), (HashSlot.COUNT + takers.size() - 1 - i) / takers.size());
        }
        moveTowards(shares);
    }

    private void drain(Node node) {
        checkNoMoves();
        check(node.isPrimary(), node + " is not a primary");
        map = map.with(node.withDrained(true));
        Map<String, Integer> shares = new HashMap<>();
        takers().forEach(taker -> shares.put(taker.id(), taker.slots().size()));
        for (int left = node.slots().size(); left > 0; left--) {
            Collections.min(shares.entrySet(), Map.Entry.comparingByValue())
                    .setValue(Collections.min(shares.values()) + 1);
        }
        map.primaries().stream()
                .filter(other -> !other.id().equals(node.id()))
                .forEach(other -> shares.putIfAbsent(other.id(), other.slots().size()));
        moveTowards(shares);
    }

    /** The primaries that may be given slots, those with the fewest first. */
    private List<Node> takers() {
        List<Node> takers = map.primaries().stream()
                .filter(node -> !node.isDrained() && !node.isFailed())
                .sorted(Comparator.comparingInt(node -> node.slots().size()))
                .toList();
        check(!takers.isEmpty(), "There is no other primary to take the slots");
        return takers;
    }

    /** Starts the moves that leave each primary so many slots, and none if it is not named. */
    private void moveTowards(Map<String, Integer> shares) {
        Map<String, Integer> lacking = new LinkedHashMap<>();
        map.primaries()
                .forEach(node -> lacking.put(
                        node.id(),
                        shares.getOrDefault(node.id(), 0) - node.slots().size()));
        for (Node source : map.primaries()) {
            SlotSet spare =
                    source.slots().first(Math.max(0, source.slots().size() - shares.getOrDefault(source.id(), 0)));
            for (Map.Entry<String, Integer> target : lacking.entrySet()) {
                SlotSet part = spare.first(Math.max(0, target.getValue()));
                if (!part.isEmpty()) {
                    migrate(source, named(target.getKey()), part);
                    target.setValue(target.getValue() - part.size());
                    spare = spare.minus(part);
                }
            }
        }
    }

    private void cancelMoves() {
        check(!map.runningMoves().isEmpty(), "No migrations ongoing");
        for (Move move : map.runningMoves()) {
            map = map.with(move.in(Move.State.CANCELLED, map.epoch(), "an operator has cancelled it"));
        }
    }

    private void replicate(Node node, Node primary) {
        check(!node.id().equals(primary.id()), "Can't replicate myself");
        check(primary.isPrimary(), "I can only replicate a master, not a replica.");
        check(node.slots().isEmpty(), "To set a master the node must be empty and without assigned slots.");
        checkUninvolved(node);
        if (!node.follows(primary)) {
            map.replicasOf(node).forEach(replica -> map = map.with(replica.following(primary, map.epoch())));
            map = map.with(node.following(primary, map.epoch()));
        }
    }

    private void forget(Node node, boolean isForced) {
        checkUninvolved(node);
        if (!node.slots().isEmpty()) {
            check(node.isFailed(), node + " owns slots; move them away with CLUSTER DRAIN first");
            check(
                    map.liveReplicasOf(node).isEmpty(),
                    node + " has a replica; if that does not take over by itself, send it CLUSTER FAILOVER FORCE");
            check(
                    isForced,
                    node + " owns slots whose keys no other node has; restart it, or give those keys up with FORCE");
            check(isFenced.test(node), node + " may still be serving; try again in a few seconds");
            Node heir = takers().get(0);
            map = map.with(heir.withSlots(heir.slots().plus(node.slots())));
        }
        List<Node> orphans = map.replicasOf(node);
        map = map.forgetting(node);
        check(
                node.isFailed()
                        || 2
                                        * map.nodes().stream()
                                                .filter(left -> !left.isFailed())
                                                .count()
                                > map.nodes().size(),
                "The nodes that would be left have no majority; forget the failed ones first");
        orphans.forEach(orphan -> map = map.with(orphan.following(
                map.neediestPrimary()
                        .orElseThrow(() -> CommandException.of("Its replicas would have no running primary to follow")),
                map.epoch())));
    }

    private Node named(String id) {
        return map.node(id).orElseThrow(() -> CommandException.of("Unknown node " + id));
    }

    private void checkNoMoves() {
        check(
                map.runningMoves().isEmpty(),
                "Slots are being moved; wait for that, or send CLUSTER CANCELSLOTMIGRATIONS");
    }

    private void checkUninvolved(Node node) {
        check(
                map.runningMoves().stream().noneMatch(move -> move.involves(node.id())),
                "Slots are being moved from or to " + node);
        check(
                map.handovers().stream()
                        .noneMatch(handover ->
                                List.of(handover.primary(), handover.replica()).contains(node.id())),
                node + " is failing over");
    }

    private static void checkLive(Node node) {
        check(!node.isFailed(), node + " has failed");
    }
}
