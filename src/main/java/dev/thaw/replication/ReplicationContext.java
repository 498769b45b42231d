package dev.thaw.replication;

import dev.thaw.client.Clients;
import dev.thaw.client.events.Events;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.memory.Heap;
import dev.thaw.persistence.Persistence;
import dev.thaw.stats.Statistics;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The parts of a server that replication works with.
 *
 * @param wakeUp asks for a tick soon, and may be run on any thread
 */
public record ReplicationContext(
        Settings settings,
        Keyspace keyspace,
        Clients clients,
        Events events,
        Statistics statistics,
        Persistence persistence,
        Heap heap,
        LongSupplier clock,
        Runnable wakeUp) {
    long nanos() {
        return clock.getAsLong();
    }

    long secondsSince(long nanos) {
        return TimeUnit.NANOSECONDS.toSeconds(nanos() - nanos);
    }
}
