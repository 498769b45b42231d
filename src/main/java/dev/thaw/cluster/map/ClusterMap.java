package dev.thaw.cluster.map;

import dev.thaw.bytes.SlotRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A whole cluster at one epoch. Each change makes a map of the {@link #next} epoch.
 *
 * @param id tells this cluster from any other
 * @param replicasEach how many replicas a primary should have
 * @param moves those under way, and the last few that are over
 * @param forgotten the ids of nodes that may not come back
 */
public record ClusterMap(
        String id,
        long epoch,
        int replicasEach,
        List<Node> nodes,
        List<Move> moves,
        List<Handover> handovers,
        List<String> forgotten) {
    private static final int MOVES_REMEMBERED = 32;

    /** The first map. The primaries come first among the founders, and the rest are dealt to them as replicas. */
    public static ClusterMap found(String id, List<Identity> founders, int replicasEach) {
        List<Node> nodes = new ArrayList<>();
        List<SlotRange> shares = SlotRange.dealtTo(Math.max(1, founders.size() / (1 + replicasEach)));
        for (Identity founder : founders) {
            int place = nodes.size();
            nodes.add(
                    place < shares.size()
                            ? Node.primary(founder, SlotSet.of(shares.get(place)), place + 1L)
                            : Node.primary(founder, SlotSet.NONE, 0)
                                    .following(nodes.get(place % shares.size()), place + 1L));
        }
        return new ClusterMap(id, nodes.size(), replicasEach, List.copyOf(nodes), List.of(), List.of(), List.of());
    }

    /** What a node knows before it has been told a map. */
    public static ClusterMap unknownTo(Identity self) {
        return new ClusterMap("", 0, 0, List.of(Node.primary(self, SlotSet.NONE, 0)), List.of(), List.of(), List.of());
    }

    public Optional<Node> node(String nodeId) {
        return nodes.stream().filter(node -> node.id().equals(nodeId)).findAny();
    }

    /** Whether this very process is in the roster, and not marked failed. */
    public boolean admits(Identity process) {
        return node(process.id())
                .filter(node -> !node.isFailed() && node.identity().process().equals(process.process()))
                .isPresent();
    }

    public List<Node> primaries() {
        return nodes.stream().filter(Node::isPrimary).toList();
    }

    public Optional<Node> ownerOf(int slot) {
        return nodes.stream().filter(node -> node.slots().contains(slot)).findAny();
    }

    public List<Node> replicasOf(Node primary) {
        return nodes.stream().filter(node -> node.follows(primary)).toList();
    }

    public List<Node> liveReplicasOf(Node primary) {
        return replicasOf(primary).stream().filter(node -> !node.isFailed()).toList();
    }

    /** The running primary with slots that has the fewest replicas. */
    public Optional<Node> neediestPrimary() {
        return nodes.stream()
                .filter(node -> !node.slots().isEmpty() && !node.isFailed())
                .min(Comparator.comparingInt(node -> liveReplicasOf(node).size()));
    }

    public Optional<Move> move(String moveId) {
        return moves.stream().filter(move -> move.id().equals(moveId)).findAny();
    }

    public List<Move> runningMoves() {
        return moves.stream().filter(Move::isRunning).toList();
    }

    public Optional<Handover> handoverOf(String primary) {
        return handovers.stream()
                .filter(handover -> handover.primary().equals(primary))
                .findAny();
    }

    public ClusterMap next() {
        return new ClusterMap(id, epoch + 1, replicasEach, nodes, moves, handovers, forgotten);
    }

    /** Adds a node, or replaces the one with its id. */
    public ClusterMap with(Node node) {
        return new ClusterMap(id, epoch, replicasEach, put(nodes, node, Node::id), moves, handovers, forgotten);
    }

    /** Adds a move, or replaces the one with its id. */
    public ClusterMap with(Move move) {
        List<Move> all = new ArrayList<>(put(moves, move, Move::id));
        List<Move> over = all.stream()
                .filter(Move::isOver)
                .sorted(Comparator.comparingLong(Move::epoch))
                .toList();
        all.removeAll(over.subList(0, Math.max(0, over.size() - MOVES_REMEMBERED)));
        return new ClusterMap(id, epoch, replicasEach, nodes, List.copyOf(all), handovers, forgotten);
    }

    public ClusterMap with(Handover handover) {
        return new ClusterMap(
                id, epoch, replicasEach, nodes, moves, put(handovers, handover, Handover::primary), forgotten);
    }

    public ClusterMap withoutHandovers(Predicate<Handover> ended) {
        return new ClusterMap(
                id,
                epoch,
                replicasEach,
                nodes,
                moves,
                handovers.stream().filter(ended.negate()).toList(),
                forgotten);
    }

    /** Cancels the running moves from or to a node. */
    public ClusterMap cancellingMovesOf(String nodeId, String reason) {
        ClusterMap map = this;
        for (Move move : runningMoves()) {
            map = move.involves(nodeId) ? map.with(move.in(Move.State.CANCELLED, epoch, reason)) : map;
        }
        return map;
    }

    /** Makes a replica the primary, and the primary and its other replicas follow it. */
    public ClusterMap promoting(Node replica, Node primary) {
        ClusterMap map = with(replica.inPlaceOf(primary, epoch));
        for (Node node : nodes) {
            boolean isInShard = node.id().equals(primary.id()) || node.follows(primary);
            map = isInShard && !node.id().equals(replica.id()) ? map.with(node.following(replica, epoch)) : map;
        }
        return map.withoutHandovers(handover -> handover.primary().equals(primary.id()));
    }

    public ClusterMap forgetting(Node gone) {
        return new ClusterMap(
                id,
                epoch,
                replicasEach,
                nodes.stream().filter(node -> !node.id().equals(gone.id())).toList(),
                moves,
                handovers,
                put(forgotten, gone.id(), Function.identity()));
    }

    private static <T> List<T> put(List<T> items, T item, Function<T, String> key) {
        List<T> result = new ArrayList<>(items);
        int place = items.stream().map(key).toList().indexOf(key.apply(item));
        if (place < 0) {
            result.add(item);
        } else {
            result.set(place, item);
        }
        return List.copyOf(result);
    }
}
