package dev.thaw.rdb;

/** What a reader does with a collection that runs to many megabytes, beyond its start. */
public enum LongLists {
    KEEP_IN_MEMORY,
    KEEP_ON_DISK,
    /** Every check is made, but of even a small collection only the first element may be kept. */
    ONLY_COUNT
}
