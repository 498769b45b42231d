package dev.thaw.server.net;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * The thread that waits on the sockets. Actors that it wakes run on it too, so that a request is read, framed, executed
 * and answered with no hand-over between threads. That doubles the rate of small requests.
 */
final class SelectorThread extends Thread {
    private static final long MAX_DRAIN = Duration.ofMillis(5).toNanos();
    private static final int TASKS_PER_CLOCK_READING = 8;

    private record Task(Runnable work, Executor elsewhere) {}

    private final Queue<Task> tasks = new ArrayDeque<>();
    private final Queue<Task> afterPass = new ArrayDeque<>();
    private boolean draining;

    SelectorThread(Runnable body, UncaughtExceptionHandler onDeath) {
        super(body, "thaw-selector");
        setUncaughtExceptionHandler(onDeath);
        setDaemon(true);
    }

    /** Runs some work and all that it gives rise to. No socket is read meanwhile, so what takes too long goes elsewhere. */
    void runNow(Runnable work, Executor elsewhere) {
        tasks.add(new Task(work, elsewhere));
        if (!draining) {
            drain();
        }
    }

    /**
     * Holds work until every socket that is ready has been read. Commands then run back to back and replies leave in a
     * burst, which keeps the caches warm and wakes clients less often.
     */
    void runAfterPass(Runnable work, Executor elsewhere) {
        afterPass.add(new Task(work, elsewhere));
    }

    void endPass() {
        if (!afterPass.isEmpty()) {
            tasks.addAll(afterPass);
            afterPass.clear();
            try {
                drain();
            } finally {
                handOver(afterPass);
            }
        }
    }

    private void drain() {
        draining = true;
        long start = System.nanoTime();
        try {
            for (int done = 1; !tasks.isEmpty(); done++) {
                tasks.remove().work.run();
                if (done % TASKS_PER_CLOCK_READING == 0 && System.nanoTime() - start > MAX_DRAIN) {
                    break;
                }
            }
        } finally {
            draining = false;
            handOver(tasks);
        }
    }

    private static void handOver(Queue<Task> queue) {
        for (Task task = queue.poll(); task != null; task = queue.poll()) {
            task.elsewhere.execute(task.work);
        }
    }
}
