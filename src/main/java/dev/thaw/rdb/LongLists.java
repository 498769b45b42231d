package dev.thaw.rdb;

/** What a reader does with the start of a list that runs to many megabytes. */
public enum LongLists {
    KEEP_IN_MEMORY,
    KEEP_ON_DISK,
    ONLY_COUNT
}
