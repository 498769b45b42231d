package dev.thaw.command.admin;

import dev.thaw.command.Counter;
import dev.thaw.command.ServerState;
import dev.thaw.keyspace.KeyspaceStatistics;
import java.util.Locale;

/** What INFO says about clients and their commands. */
final class ActivityInfo {
    private ActivityInfo() {}

    static void clients(ServerState server, InfoSection.Fields fields) {
        fields.put("connected_clients", server.clients().count());
    }

    static void stats(ServerState server, InfoSection.Fields fields) {
        for (Counter counter : Counter.values()) {
            fields.put(
                    counter.name().toLowerCase(Locale.ROOT), server.statistics().get(counter));
        }
        KeyspaceStatistics keys = server.keyspace().statistics();
        fields.put("expired_keys", keys.expiredKeys())
                .put("expired_subkeys", keys.expiredMembers())
                .put("keyspace_hits", keys.hits())
                .put("keyspace_misses", keys.misses());
    }
}
