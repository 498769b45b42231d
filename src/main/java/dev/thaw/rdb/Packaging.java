package dev.thaw.rdb;

/** How the keys of a backup are kept. */
public enum Packaging {
    ONE_FILE,
    DRAGONFLY_SET,
    ARCHIVE,
    SHARDS,
    AOF
}
