package dev.thaw.testing;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** For what another thread or process will bring about, which no clock of the test's can hurry. */
public final class Eventually {
    private static final Duration PATIENCE = Duration.ofSeconds(40);

    private Eventually() {}

    public static void holds(Unchecked.Action assertion) {
        holds(PATIENCE, assertion);
    }

    public static void holds(Duration patience, Unchecked.Action assertion) {
        for (long deadline = System.nanoTime() + patience.toNanos();
                System.nanoTime() < deadline;
                LockSupport.parkNanos(patience.toNanos() / 2000)) {
            try {
                Unchecked.run(assertion);
                return;
            } catch (AssertionError | RuntimeException notYet) {
                // The last attempt reports.
            }
        }
        Unchecked.run(assertion);
    }
}
