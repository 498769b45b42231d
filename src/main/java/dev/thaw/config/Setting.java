package dev.thaw.config;

/** The declaration of one setting. */
public record Setting<T>(String name, Syntax<T> syntax, String defaultText, Change change, String help) {
    /** When a setting may be given a value. */
    public enum Change {
        AT_START,
        ANY_TIME
    }
}
