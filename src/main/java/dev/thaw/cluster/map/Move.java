package dev.thaw.cluster.map;

/**
 * Slots on their way from one primary to another.
 *
 * @param epoch that of the map that gave it its state
 * @param message why it did not succeed
 */
public record Move(String id, String source, String target, SlotSet slots, State state, long epoch, String message) {
    public enum State {
        /** The source still owns the slots. */
        RUNNING,
        /** The target owns the slots, and the source is deleting its copies of their keys. */
        CLEANING,
        SUCCESS,
        FAILED,
        CANCELLED
    }

    public boolean isRunning() {
        return state == State.RUNNING;
    }

    public boolean isOver() {
        return state != State.RUNNING && state != State.CLEANING;
    }

    public boolean involves(String node) {
        return source.equals(node) || target.equals(node);
    }

    public Move in(State next, long since, String reason) {
        return new Move(id, source, target, slots, next, since, reason);
    }
}
