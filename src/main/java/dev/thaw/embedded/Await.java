package dev.thaw.embedded;

import dev.thaw.server.actor.ServerException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what servers bring about among themselves. */
final class Await {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long PAUSE = Duration.ofMillis(5).toNanos();

    interface Condition {
        boolean holds() throws ServerException;
    }

    private Await() {}

    static void until(String subject, Condition condition) throws ServerException {
        long start = System.nanoTime();
        while (!condition.holds()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw new ServerException("Gave up waiting for " + subject + "; the log may say why.");
            }
            LockSupport.parkNanos(PAUSE);
        }
    }
}
