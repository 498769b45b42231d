package dev.thaw.config;

/** Whether values stay in the snapshot's file until a command needs them. */
public enum InPlace {
    AUTO,
    YES,
    NO
}
