package dev.thaw.module.timeseries;

/** A division of time into spans of one length, one of which starts at the alignment. The first may start before 0. */
record Buckets(long duration, long alignment) {
    long startOf(long time) {
        return time - Math.floorMod(time - alignment, duration);
    }

    /** The time that stands for this time's bucket. */
    long labelOf(long time) {
        return Math.max(0, startOf(time));
    }

    /** The last millisecond of this time's bucket. */
    long lastOf(long time) {
        return plus(startOf(time), duration - 1);
    }

    /** The start of the bucket after this time's. */
    long endOf(long time) {
        return plus(startOf(time), duration);
    }

    /** A sum that stops at the end of time. The length is not negative. */
    static long plus(long time, long length) {
        return time > Long.MAX_VALUE - length ? Long.MAX_VALUE : time + length;
    }
}
