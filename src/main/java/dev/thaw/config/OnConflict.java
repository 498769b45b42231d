package dev.thaw.config;

/** Which shard wins when a key or a function library is in several. */
public enum OnConflict {
    ERROR,
    FIRST,
    LAST
}
