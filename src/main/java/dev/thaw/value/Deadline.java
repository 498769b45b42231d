package dev.thaw.value;

/** Deadlines are Unix milliseconds in a plain {@code long}, since every lookup of a key reads one. */
public final class Deadline {
    public static final long NONE = -1;

    /** The latest that a hash field or set member may expire, as in Redis. */
    public static final long MAX_FOR_MEMBER = (1L << 48) - 1;

    private Deadline() {}

    /** A key lives through the millisecond of its deadline. */
    public static boolean hasPassed(long deadline, long now) {
        return deadline != NONE && deadline < now;
    }
}
