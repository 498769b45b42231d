package dev.thaw.cluster.map;

import java.util.Optional;

/**
 * One member of the roster.
 *
 * @param primary the id of the node that it follows, if it is a replica
 * @param epoch that of the map in which it took up its role, or resumed it from its own files
 * @param floor the least that a replica must have to replace it, which is at least all slots that were moved here
 * @param failedAt the epoch of the map that marked it failed, or 0
 * @param isDrained whether a rebalance is to give it no slots
 */
public record Node(
        Identity identity,
        Optional<String> primary,
        SlotSet slots,
        long epoch,
        Position floor,
        long failedAt,
        boolean isDrained) {
    public static Node primary(Identity identity, SlotSet slots, long epoch) {
        return new Node(identity, Optional.empty(), slots, epoch, new Position(epoch, 0), 0, false);
    }

    public String id() {
        return identity.id();
    }

    public boolean isPrimary() {
        return primary.isEmpty();
    }

    public boolean isFailed() {
        return failedAt > 0;
    }

    public boolean follows(Node other) {
        return primary.equals(Optional.of(other.id()));
    }

    public Node following(Node other, long since) {
        return new Node(identity, Optional.of(other.id()), SlotSet.NONE, since, Position.NONE, failedAt, false);
    }

    /** This node with the slots of another, as their primary. */
    public Node inPlaceOf(Node other, long since) {
        return new Node(identity, Optional.empty(), other.slots, since, other.floor, failedAt, other.isDrained);
    }

    public Node markedFailed(long at) {
        return new Node(identity, primary, slots, epoch, floor, at, isDrained);
    }

    /** This node, no longer failed, as the process that has come back. */
    public Node readmitted(Identity now) {
        return new Node(now, primary, slots, epoch, floor, 0, isDrained);
    }

    public Node withSlots(SlotSet owned) {
        return new Node(identity, primary, owned, epoch, floor, failedAt, isDrained);
    }

    public Node withFloor(Position least) {
        return new Node(identity, primary, slots, epoch, least, failedAt, isDrained);
    }

    public Node withDrained(boolean drained) {
        return new Node(identity, primary, slots, epoch, floor, failedAt, drained);
    }

    /** As the log names it. */
    @Override
    public String toString() {
        return identity.address().toString();
    }
}
