package dev.thaw.server.replica;

import java.time.Duration;

/** How long a link waits before it connects again, and whether a failure is worth a line in the log. */
final class Backoff {
    private static final long FIRST_MILLIS = 100;
    private static final long LONGEST_MILLIS = 2000;
    // Each attempt that gets as far as a full sync costs the primary a snapshot.
    private static final long LONGEST_AFTER_FULL_SYNC_MILLIS = 30_000;

    private long nextMillis = FIRST_MILLIS;
    private long longestMillis = LONGEST_MILLIS;
    private String lastReason = "";

    void noteFullSync() {
        longestMillis = LONGEST_AFTER_FULL_SYNC_MILLIS;
    }

    /** The link is up. */
    void reset() {
        nextMillis = FIRST_MILLIS;
        lastReason = "";
    }

    /** Returns false if the attempt before failed for the same reason. */
    boolean noteFailure(String reason) {
        boolean isNew = !reason.equals(lastReason);
        lastReason = reason;
        return isNew;
    }

    Duration nextPause() {
        long pause = Math.min(nextMillis, longestMillis);
        nextMillis = 2 * pause;
        longestMillis = LONGEST_MILLIS;
        return Duration.ofMillis(pause);
    }
}
