package dev.thaw.acl;

import dev.thaw.bytes.Bytes;
import java.util.Comparator;
import java.util.Locale;

/** Why a request is refused. Of several selectors' denials, the one that got furthest is shown. */
public record Denial(Reason reason, int index, Bytes object) {
    public enum Reason {
        COMMAND,
        KEY,
        AUTH,
        CHANNEL;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static final Comparator<Denial> BY_PROGRESS =
            Comparator.comparing(Denial::reason).thenComparingInt(Denial::index);

    public String explain(User user, boolean namesObject) {
        if (reason != Reason.COMMAND && !namesObject) {
            return "No permissions to access a " + reason.label();
        }
        return "User " + user.name() + " has no permissions to " + (reason == Reason.COMMAND ? "run" : "access")
                + " the '" + object.latin1() + "' " + reason.label();
    }
}
