package dev.thaw.server;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * The thread that waits on the sockets. Actors that it wakes run on it too, straight away, so that a request is read,
 * framed, executed and answered with no hand-over between threads. That doubles the rate of small requests.
 */
final class SelectorThread extends Thread {
    private static final long MAX_DRAIN = Duration.ofMillis(5).toNanos();
    private static final int TASKS_PER_CLOCK_READING = 8;

    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private boolean draining;

    SelectorThread(Runnable body) {
        super(body, "thaw-selector");
    }

    /** Runs a task and all that it gives rise to. No socket is read meanwhile, so what takes too long goes elsewhere. */
    void runInline(Runnable task, Executor elsewhere) {
        tasks.add(task);
        if (draining) {
            return;
        }
        draining = true;
        long start = System.nanoTime();
        try {
            for (int done = 1; !tasks.isEmpty(); done++) {
                tasks.remove().run();
                if (done % TASKS_PER_CLOCK_READING == 0 && System.nanoTime() - start > MAX_DRAIN) {
                    break;
                }
            }
        } finally {
            draining = false;
            while (!tasks.isEmpty()) {
                elsewhere.execute(tasks.remove());
            }
        }
    }
}
