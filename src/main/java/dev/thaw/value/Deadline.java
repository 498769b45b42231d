package dev.thaw.value;

import java.time.Instant;
import java.util.Optional;

/**
 * A deadline is the time at which a key or member expires: Unix milliseconds in a plain {@code long}, since every
 * lookup of a key reads one.
 */
public final class Deadline {
    public static final long NONE = -1;

    /** The latest that a hash field or set member may expire, as in Redis. */
    public static final long MAX_FOR_MEMBER = (1L << 48) - 1;

    private Deadline() {}

    /** A key lives through the millisecond of its deadline. */
    public static boolean hasPassed(long deadline, long now) {
        return deadline != NONE && deadline < now;
    }

    public static long earlier(long one, long other) {
        return one == NONE || (other != NONE && other < one) ? other : one;
    }

    public static Optional<Instant> toInstant(long deadline) {
        return deadline == NONE ? Optional.empty() : Optional.of(Instant.ofEpochMilli(deadline));
    }

    /** The deadline for an expiry time, if there is one. A time before 1970 becomes a deadline that has passed. */
    public static long of(Optional<Instant> instant) {
        return instant.isPresent() ? Math.max(0, instant.get().toEpochMilli()) : NONE;
    }

    /** As {@link #of}, for the milliseconds that a snapshot gives a key. */
    public static long ofStored(long millis) {
        return millis == NONE ? NONE : Math.max(0, millis);
    }
}
