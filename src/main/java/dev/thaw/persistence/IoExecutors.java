package dev.thaw.persistence;

import dev.thaw.platform.Disk;
import dev.thaw.platform.Threads;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/**
 * The disk, and the threads that wait for it in the keyspace's place. Each executor runs its tasks in order.
 *
 * @param wakeUp asks the keyspace's thread for a tick; it may be run on any thread
 */
public record IoExecutors(Disk disk, Executor snapshots, Executor syncs, Runnable wakeUp) {
    public static IoExecutors real(Runnable wakeUp) {
        return new IoExecutors(new Disk(), Threads.onDemand("thaw-save", 0), Threads.onDemand("thaw-fsync", 0), wakeUp);
    }

    /** Lets the threads end once their work is done. */
    public void close() {
        for (Executor executor : List.of(snapshots, syncs)) {
            if (executor instanceof ExecutorService service) {
                service.shutdown();
            }
        }
    }
}
