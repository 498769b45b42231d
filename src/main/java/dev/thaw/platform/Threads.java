package dev.thaw.platform;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads that wait in the keyspace's place. */
public final class Threads {
    private Threads() {}

    /**
     * Runs tasks in order on a thread that exists only while it has had work lately. A stack size of 0 is the JVM's
     * own.
     */
    public static ExecutorService onDemand(String name, long stackSize) {
        return new ThreadPoolExecutor(0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(null, task, name, stackSize);
            thread.setDaemon(true);
            return thread;
        });
    }
}
