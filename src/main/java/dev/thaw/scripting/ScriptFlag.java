package dev.thaw.scripting;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a script declares about itself. */
public enum ScriptFlag {
    NO_WRITES,
    ALLOW_OOM,
    ALLOW_STALE,
    NO_CLUSTER,
    ALLOW_CROSS_SLOT_KEYS;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static Optional<ScriptFlag> labelled(Object label) {
        return Stream.of(values()).filter(flag -> flag.label().equals(label)).findAny();
    }
}
