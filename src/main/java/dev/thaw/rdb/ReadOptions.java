package dev.thaw.rdb;

/** How a snapshot is read. */
public record ReadOptions(boolean verifyChecksum, LongLists longLists) {
    public static ReadOptions inMemory(boolean verifyChecksum) {
        return new ReadOptions(verifyChecksum, LongLists.KEEP_IN_MEMORY);
    }
}
