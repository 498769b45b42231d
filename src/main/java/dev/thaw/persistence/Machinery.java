package dev.thaw.persistence;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The disk, and the threads that wait for it in the keyspace's place. Each executor runs its tasks in order.
 *
 * @param wakeUp asks the keyspace's thread for a tick; it may be run on any thread
 */
public record Machinery(Disk disk, Executor snapshots, Executor syncs, Runnable wakeUp) {
    public static Machinery real(Runnable wakeUp) {
        return new Machinery(new Disk(), thread("thaw-save"), thread("thaw-fsync"), wakeUp);
    }

    /** The thread exists only while it has work, so nothing need stop it. */
    private static Executor thread(String name) {
        return new ThreadPoolExecutor(0, 1, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }
}
