package dev.thaw.config;

/** When the append-only log is forced to disk. */
public enum FsyncPolicy {
    EVERYSEC,
    ALWAYS,
    NO
}
