package dev.thaw.tools;

import static java.util.Objects.requireNonNull;

import dev.thaw.platform.Threads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Runs tasks in order on a second thread, a few behind the one that passes them. Once a task has failed no later one
 * runs, and its failure is thrown by one of the next calls.
 *
 * @param <X> what a task may throw besides an {@link IOException}
 */
final class Relay<X extends Exception> implements AutoCloseable {
    interface Task<X extends Exception> {
        void run() throws IOException, X;
    }

    /** When {@link #pass} returns, at most this many tasks have not finished. */
    static final int MAX_PENDING = 4;

    private final Class<X> failures;
    private final ExecutorService thread = Threads.onDemand("thaw-relay", 0);
    private final Queue<Future<?>> pending = new ArrayDeque<>();
    private volatile boolean stopped;

    Relay(Class<X> failures) {
        this.failures = failures;
    }

    void pass(Task<X> task) throws IOException, X {
        pending.add(thread.submit(() -> {
            try {
                if (!stopped) {
                    task.run();
                }
                return true;
            } catch (Throwable failure) {
                stopped = true;
                throw failure;
            }
        }));
        awaitAllBut(MAX_PENDING);
    }

    /** Runs a task on this thread, after all that have been passed. Work that needs only this starts no thread. */
    void runHere(Task<X> task) throws IOException, X {
        awaitAllBut(0);
        if (!stopped) {
            task.run();
        }
    }

    /** Drops the tasks that have not begun, and waits for the one that has. */
    @Override
    public void close() {
        stopped = true;
        thread.shutdown();
        try {
            thread.awaitTermination(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void awaitAllBut(int tasks) throws IOException, X {
        try {
            while (pending.size() > tasks) {
                pending.remove().get();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the work was interrupted");
        } catch (ExecutionException wrapped) {
            if (wrapped.getCause() instanceof IOException failure) {
                throw failure;
            }
            if (wrapped.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            if (wrapped.getCause() instanceof Error failure) {
                throw failure;
            }
            throw failures.cast(requireNonNull(wrapped.getCause()));
        }
    }
}
