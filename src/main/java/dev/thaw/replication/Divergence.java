package dev.thaw.replication;

import java.time.Duration;

/**
 * Whether a replica's data has come to differ from its primary's, and when to ask for the full sync that mends it. The
 * pause before that doubles each time, since a primary may send what Thaw cannot apply again and again.
 */
final class Divergence {
    private static final long FIRST_PAUSE = Duration.ofSeconds(1).toNanos();
    private static final long LONGEST_PAUSE = Duration.ofMinutes(10).toNanos();

    private boolean present;
    private long soundUpTo;
    private long pause;
    // When the data last began or ceased to differ.
    private long changedAt;

    boolean isPresent() {
        return present;
    }

    /** Returns the pause before the full sync. */
    Duration begin(long now, long offset) {
        boolean recurs = pause > 0 && now - changedAt < LONGEST_PAUSE;
        pause = recurs ? Math.min(2 * pause, LONGEST_PAUSE) : FIRST_PAUSE;
        present = true;
        soundUpTo = offset;
        changedAt = now;
        return Duration.ofNanos(pause);
    }

    void end(long now) {
        if (present) {
            present = false;
            changedAt = now;
        }
    }

    boolean isFullSyncDue(long now) {
        return present && now - changedAt >= pause;
    }

    /** How much of the stream up to this offset the replica may claim to have. */
    long soundPartOf(long offset) {
        return present ? Math.min(offset, soundUpTo) : offset;
    }
}
