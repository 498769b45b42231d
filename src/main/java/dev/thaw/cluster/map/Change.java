package dev.thaw.cluster.map;

/**
 * What an operator asks of the coordinator.
 *
 * @param node the id of the node that it concerns
 * @param other the id of the target of a migration, or of the primary to follow; else empty
 */
public record Change(Kind kind, String node, String other, SlotSet slots, boolean isForced) {
    public enum Kind {
        FAILOVER,
        MIGRATE,
        REBALANCE,
        DRAIN,
        CANCEL_MOVES,
        REPLICATE,
        FORGET
    }

    public static Change of(Kind kind, String node, boolean isForced) {
        return new Change(kind, node, "", SlotSet.NONE, isForced);
    }
}
