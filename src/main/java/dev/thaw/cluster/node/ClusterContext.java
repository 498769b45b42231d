package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Clients;
import dev.thaw.client.events.Events;
import dev.thaw.cluster.control.Timing;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.persistence.Persistence;
import dev.thaw.replication.Replication;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The parts of a server that its cluster mode works with.
 *
 * @param libraries the sources of the function libraries
 * @param wakeUp asks for a tick soon, from any thread
 */
public record ClusterContext(
        Settings settings,
        Keyspace keyspace,
        Clients clients,
        Events events,
        Persistence persistence,
        Replication replication,
        Supplier<List<Bytes>> libraries,
        LongSupplier clock,
        Runnable wakeUp) {
    long nanos() {
        return clock.getAsLong();
    }

    Database db() {
        return keyspace.database(0);
    }

    Timing timing() {
        return Timing.of(settings);
    }
}
