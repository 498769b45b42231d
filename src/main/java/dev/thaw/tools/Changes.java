package dev.thaw.tools;

import java.util.Map;

/**
 * What happens to keys on their way out.
 *
 * @param databases the new number for each database that gets one
 */
public record Changes(Map<Integer, Integer> databases, Expiry expiry) {
    /** What becomes of the deadlines of keys, hash fields and set members. */
    public enum Expiry {
        KEEP,
        DROP,
        SHIFT
    }

    /** A sink that makes these changes, and passes the keys on. */
    EntrySink before(EntrySink next, ToolContext context) {
        EntrySink renumbered = databases.isEmpty() ? next : new Renumbering(databases, context.notices(), next);
        return switch (expiry) {
            case KEEP -> renumbered;
            case DROP -> new ExpiryRemoval(context.notices(), renumbered);
            case SHIFT -> new ExpiryShift(context.now(), renumbered);
        };
    }

    /** As {@link #before}, for an output that a server is to load, which will drop what has expired. */
    EntrySink beforeServer(EntrySink next, ToolContext context) {
        return expiry == Expiry.KEEP ? new ExpiryNotice(context, before(next, context)) : before(next, context);
    }
}
