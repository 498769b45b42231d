package dev.thaw.stress;

import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Workers at work on one server, each on a thread of its own, connecting again whenever it is cut off. */
final class Crowd {
    private final AtomicBoolean dismissed = new AtomicBoolean();
    private final List<CompletableFuture<Void>> threads;

    Crowd(List<Worker> workers, ServerProcess server) {
        threads = workers.stream()
                .map(worker -> CompletableFuture.runAsync(() -> work(worker, server), Crowd::startThread))
                .toList();
    }

    static void startThread(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }

    boolean hasFailed() {
        return threads.stream().anyMatch(CompletableFuture::isCompletedExceptionally);
    }

    /** Lets each worker finish its step, and start no other. */
    void dismiss() {
        dismissed.set(true);
    }

    /** Throws what a worker found wrong. */
    void await() {
        threads.forEach(thread -> thread.orTimeout(5, TimeUnit.MINUTES).join());
    }

    private void work(Worker worker, ServerProcess server) {
        while (!dismissed.get() && server.process().isAlive()) {
            try (Wire wire = new Wire(server)) {
                worker.resume(wire);
                while (!dismissed.get()) {
                    worker.step(wire);
                }
            } catch (Wire.CutOff allowed) {
                Unchecked.run(() -> TimeUnit.MILLISECONDS.sleep(50));
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError(worker.toString(), failure);
            }
        }
    }
}
