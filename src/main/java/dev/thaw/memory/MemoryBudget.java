package dev.thaw.memory;

/** Is asked before memory is allocated in an amount that grows with the data or the input. */
public interface MemoryBudget {
    /** For work that has no server to protect. */
    MemoryBudget UNLIMITED = bytes -> {};

    /**
     * Throws {@link NoRoomException} unless so many more bytes can be allocated. A small amount is cheap to ask for.
     * Nothing is set aside, so allocate before asking again, or ask once for the sum.
     */
    void reserve(long bytes);
}
