package dev.thaw.server.actor;

import dev.thaw.engine.Engine;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets another thread into the engine once the actors have died, to write a rescue snapshot. The keyspace actor holds
 * the lock for each message, since a dying system gives no other sign of when the actor has left the engine.
 */
public final class Rescue {
    private static final Logger LOG = LoggerFactory.getLogger(Rescue.class);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Lock lock = new ReentrantLock();
    private volatile @Nullable Engine engine;

    Lock lock() {
        return lock;
    }

    void watchOver(Engine engine) {
        this.engine = engine;
    }

    /** Returns once the data is rescued, or cannot be. It does nothing to an engine that has been closed. */
    public void perform() {
        Engine dying = engine;
        try {
            if (dying != null && !lock.tryLock(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                LOG.error("The server cannot go on, nor rescue its data, since a command does not end.");
            } else if (dying != null) {
                rescueAndUnlock(dying);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void rescueAndUnlock(Engine dying) {
        try {
            dying.rescue();
        } catch (RuntimeException | Error failure) {
            LOG.error("The server cannot go on, nor rescue its data.", failure);
        } finally {
            lock.unlock();
        }
    }
}
