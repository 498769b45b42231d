package dev.thaw.memory;

/**
 * The budget of a command. A write asks it for all that it needs before the first change, so that a refusal changes
 * nothing.
 */
public interface WriteBudget extends MemoryBudget {
    /**
     * Throws {@link NoRoomException} unless a write can be carried through. What is in proportion to the request has
     * been granted before the handler runs, so only a write that needs more than that asks.
     *
     * @param dataBytes by how much the stored data is about to grow
     * @param effectBytes the size in RESP of what will be propagated to the AOF and to replicas
     */
    void reserveWrite(long dataBytes, long effectBytes);

    /** As {@link #reserveWrite}, for a value that has been built under {@link #reserve} and is about to be stored. */
    void reserveToStore(long valueBytes);
}
