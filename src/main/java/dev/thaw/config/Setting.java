package dev.thaw.config;

import java.util.List;

/** The declaration of one setting. */
public record Setting<T>(String name, Syntax<T> syntax, String defaultText, Change change, String help) {
    /** When a setting may be given a value. */
    public enum Change {
        AT_START,
        /** At the start, or by the clients that enable-protected-configs names. */
        PROTECTED,
        ANY_TIME
    }

    /** Its name, and any older one that Redis still takes. */
    public List<String> names() {
        String older = name.replace("busy-reply-threshold", "lua-time-limit");
        if (name.contains("-max-listpack-") && !name.startsWith("set-")) {
            older = name.replace("listpack", "ziplist");
        } else if (!name.endsWith("replication") && !name.endsWith("announced") && !name.endsWith("max-replicas")) {
            older = older.replace("replica", "slave");
        }
        return older.equals(name) ? List.of(name) : List.of(name, older);
    }

    /** Reads a value that a user has given to a tool under this setting's name. */
    public T parseFlag(String text) throws SettingsException {
        try {
            return syntax.parser().apply(text);
        } catch (IllegalArgumentException invalid) {
            throw SettingsException.invalid("--" + name, text, invalid);
        }
    }
}
