package dev.thaw.family.data.support;

/** The indexes from one up to, but not including, another. */
public record IndexRange(int from, int to) {
    public static final IndexRange EMPTY = new IndexRange(0, 0);

    /** From Redis's start and stop, which are both included and count from the end when negative. */
    public static IndexRange of(long start, long stop, int size) {
        long first = start < 0 ? Math.max(0, start + size) : start;
        long last = stop < 0 ? stop + size : Math.min(stop, size - 1L);
        return first > last ? EMPTY : new IndexRange((int) first, (int) last + 1);
    }

    public int length() {
        return to - from;
    }

    /** The same elements, counted from the other end. */
    public IndexRange mirrored(int size) {
        return new IndexRange(size - to, size - from);
    }
}
