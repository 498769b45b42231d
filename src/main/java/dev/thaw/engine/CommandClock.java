package dev.thaw.engine;

import dev.thaw.keyspace.Keyspace;
import dev.thaw.platform.Time;
import java.time.Duration;

/**
 * The time for the commands of a pipeline, for one reading of the monotonic clock each in place of three readings in
 * all. The end of one command is the start of the next, and the keyspace's time is read again only once it is stale.
 */
final class CommandClock {
    private static final long MAX_STALENESS = Duration.ofMillis(1).toNanos() / 10;

    private final Time time;
    private final Keyspace keyspace;
    private boolean isRunning;
    private long latest;
    private long keyspaceReadAt;

    CommandClock(Time time, Keyspace keyspace) {
        this.time = time;
        this.keyspace = keyspace;
    }

    /** Must be called whenever time that is no command's may have passed since the last command. */
    void interrupt() {
        isRunning = false;
    }

    /** Fixes the keyspace's time for one client's turn. */
    void beginTurn() {
        if (!isRunning) {
            read();
        }
        if (!isRunning || latest - keyspaceReadAt >= MAX_STALENESS) {
            keyspace.readClock();
            keyspaceReadAt = latest;
        }
        isRunning = true;
    }

    /** The monotonic time at which the turn began, or else its latest command ended. */
    long latest() {
        return latest;
    }

    /** The monotonic time between two commands. */
    long current() {
        return isRunning ? latest : read();
    }

    long read() {
        latest = time.nanos();
        return latest;
    }
}
