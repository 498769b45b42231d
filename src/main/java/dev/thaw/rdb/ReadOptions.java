package dev.thaw.rdb;

import dev.thaw.memory.MemoryBudget;

/**
 * How a snapshot is read.
 *
 * @param budget asked by the reading thread as values are decoded. A refusal leaves the reader as the
 *     {@link dev.thaw.memory.NoRoomException} that it is, and the snapshot can then only be closed.
 */
public record ReadOptions(boolean verifyChecksum, LongLists longLists, MemoryBudget budget) {
    public ReadOptions(boolean verifyChecksum, LongLists longLists) {
        this(verifyChecksum, longLists, MemoryBudget.UNLIMITED);
    }

    public static ReadOptions inMemory(boolean verifyChecksum) {
        return new ReadOptions(verifyChecksum, LongLists.KEEP_IN_MEMORY);
    }

    public ReadOptions withBudget(MemoryBudget budget) {
        return new ReadOptions(verifyChecksum, longLists, budget);
    }
}
