package dev.thaw.engine;

import dev.thaw.platform.Threads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A thread for work that may run long, so that the sockets can still be read. It and the keyspace's thread take turns,
 * and one always waits for the other, so the engine is never in two threads at once. It has a stack deep enough for Lua.
 */
final class ScriptThread {
    private static final long STACK_SIZE = 256L << 20;

    private final ExecutorService executor = Threads.onDemand("thaw-script", STACK_SIZE);
    private final Semaphore scriptsTurn = new Semaphore(0);
    private final Semaphore keyspacesTurn = new Semaphore(0);
    private boolean working;
    private boolean suspended;
    private boolean abandoned;
    private @Nullable Throwable failure;

    /** Whether the caller is the script thread. */
    boolean isWorking() {
        return working;
    }

    /** Whether there is work that has stepped aside and waits to be resumed. */
    boolean isSuspended() {
        return suspended;
    }

    /** Whether the work must end as soon as it can, and begin nothing more. */
    boolean isAbandoned() {
        return abandoned;
    }

    /** Hands work to the script thread, and returns when that is done or steps aside. */
    void start(Runnable work) {
        executor.execute(() -> {
            working = true;
            try {
                work.run();
            } catch (RuntimeException | Error unexpected) {
                failure = unexpected;
            } finally {
                keyspacesTurn.release();
            }
        });
        awaitTurn();
    }

    void resume() {
        suspended = false;
        working = true;
        scriptsTurn.release();
        awaitTurn();
    }

    /** Resumes any suspended work until it has ended. */
    void abandon() {
        abandoned = true;
        try {
            while (suspended) {
                resume();
            }
        } finally {
            abandoned = false;
        }
    }

    /** Called by the work, which goes on when it is resumed. */
    void stepAside() {
        suspended = true;
        keyspacesTurn.release();
        scriptsTurn.acquireUninterruptibly();
    }

    void close() {
        executor.shutdown();
    }

    private void awaitTurn() {
        keyspacesTurn.acquireUninterruptibly();
        working = false;
        Throwable cause = failure;
        failure = null;
        if (cause != null) {
            throw new IllegalStateException("Work on the script thread failed.", cause);
        }
    }
}
