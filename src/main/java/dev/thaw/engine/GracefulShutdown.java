package dev.thaw.engine;

import dev.thaw.persistence.Persistence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A stop that a signal or an application has asked for. It comes between turns, so it never splits a script or a
 * transaction, and it stays due until it can.
 */
final class GracefulShutdown {
    private static final Logger LOG = LoggerFactory.getLogger(GracefulShutdown.class);

    private final ServerState server;
    private boolean due;

    GracefulShutdown(ServerState server) {
        this.server = server;
    }

    void request() {
        due = true;
        attempt();
        if (due) {
            LOG.warn(
                    "Stopping once the script that is running has ended, since it has written. SHUTDOWN NOSAVE stops at once.");
        }
    }

    boolean isDue() {
        return due;
    }

    /**
     * No turn begins while a stop is due. Under a suspended script, clients can still ask about it or send SHUTDOWN
     * NOSAVE.
     */
    boolean holdsBackRequests() {
        return due && !server.scriptThread().isSuspended();
    }

    void attempt() {
        if (!due) {
            return;
        }
        ScriptThread thread = server.scriptThread();
        if (thread.isSuspended() && !server.dispatcher().hasTurnWritten()) {
            thread.abandon();
        }
        if (!thread.isSuspended()) {
            due = false;
            server.keyspace().readClock();
            server.shutDown(Persistence.Saving.IF_DUE, false);
        } else if (!server.persistence().needsSnapshotToStop()) {
            // Nothing of an unfinished turn has been propagated, so it vanishes whole.
            due = false;
            server.shutDown(Persistence.Saving.NEVER, false);
        }
    }
}
