package dev.thaw.cluster.node;

import java.time.Duration;
import java.util.OptionalLong;

/** A node's right to serve keys, which it has only while a quorum has lately shown it not to be marked failed. */
final class Lease {

    private boolean isEndless;
    private boolean isHeld;
    private long end;
    // Whether the last attempt to renew it has failed, so that waiting for the next is pointless.
    private boolean isRefused;
    private OptionalLong awaitedSince = OptionalLong.empty();

    void makeEndless() {
        isEndless = true;
    }

    boolean isValid(long now) {
        return isEndless || isRunning(now);
    }

    boolean isRunning(long now) {
        return isHeld && now - end < 0;
    }

    /** Whether it has merely run out, as after a pause, so that commands had better wait for the renewal under way. */
    boolean isAwaited(long now) {
        return isHeld && !isRefused && !isValid(now);
    }

    /** Ends the waiting for a renewal once that has taken this long, since the attempt itself may be stuck. */
    void limitWait(long now, Duration patience) {
        awaitedSince = isAwaited(now) ? OptionalLong.of(awaitedSince.orElse(now)) : OptionalLong.empty();
        isRefused |= now - awaitedSince.orElse(now) > patience.toNanos();
    }

    /** A read that shows the node failed ends the lease at once. One that reaches no quorum lets it run out. */
    void note(Renewal renewal) {
        awaitedSince = OptionalLong.empty();
        isRefused = renewal.lease().isEmpty();
        isHeld = renewal.lease().isPresent() || (isHeld && renewal.map().isEmpty());
        end = renewal.lease().orElse(end);
    }
}
