package dev.thaw.config;

/** When the AOF is forced to disk. */
public enum FsyncPolicy {
    EVERYSEC,
    ALWAYS,
    NO
}
