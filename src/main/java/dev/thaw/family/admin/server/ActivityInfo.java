package dev.thaw.family.admin.server;

import dev.thaw.acl.Denial;
import dev.thaw.client.Client;
import dev.thaw.client.events.Events;
import dev.thaw.client.events.PubSub;
import dev.thaw.client.events.Tracking;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.engine.ServerState;
import dev.thaw.keyspace.KeyspaceStatistics;
import dev.thaw.stats.Counter;
import dev.thaw.stats.Statistics;
import java.util.List;
import java.util.Locale;

/** What INFO says about clients and their commands. */
final class ActivityInfo {
    private ActivityInfo() {}

    static void clients(ServerState server, InfoSection.Fields fields) {
        Events events = server.events();
        List<Client> clients = server.clients().all();
        fields.put(
                        "connected_clients",
                        clients.stream()
                                .filter(client -> !client.is(Client.Flag.REPLICA))
                                .count())
                .put("maxclients", server.settings().get(NetworkDirectives.MAXCLIENTS))
                .put(
                        "blocked_clients",
                        events.blocked().count() + server.clients().postponedCount())
                .put("tracking_clients", events.tracking().clientCount())
                .put(
                        "pubsub_clients",
                        clients.stream()
                                .filter(client -> client.is(Client.Flag.SUBSCRIBED))
                                .count())
                .put("watching_clients", events.watches().clientCount())
                .put("clients_in_timeout_table", events.blocked().countWithTimeout())
                .put("total_watched_keys", events.watches().keyCount())
                .put("total_blocking_keys", events.blocked().keyCount())
                .put("total_blocking_keys_on_nokey", events.blocked().keyCountWakingOnDeletion());
    }

    static void stats(ServerState server, InfoSection.Fields fields) {
        Statistics statistics = server.statistics();
        for (Counter counter : Counter.values()) {
            fields.put(counter.name().toLowerCase(Locale.ROOT), statistics.get(counter));
        }
        for (Denial.Reason reason : Denial.Reason.values()) {
            fields.put(
                    "acl_access_denied_" + reason.label().replace("command", "cmd"),
                    server.acl().log().total(reason));
        }
        KeyspaceStatistics keys = server.keyspace().statistics();
        PubSub pubSub = server.events().pubSub();
        Tracking tracking = server.events().tracking();
        fields.put("instantaneous_ops_per_sec", Math.round(statistics.perSecond(Counter.TOTAL_COMMANDS_PROCESSED)))
                .format("instantaneous_input_kbps", "%.2f", statistics.perSecond(Counter.TOTAL_NET_INPUT_BYTES) / 1024)
                .format(
                        "instantaneous_output_kbps",
                        "%.2f",
                        statistics.perSecond(Counter.TOTAL_NET_OUTPUT_BYTES) / 1024)
                .put("expired_keys", keys.expiredKeys())
                .put("expired_subkeys", keys.expiredMembers())
                .put("evicted_keys", keys.evictedKeys())
                .put("keyspace_hits", keys.hits())
                .put("keyspace_misses", keys.misses())
                .put("pubsub_channels", pubSub.topics(PubSub.Kind.CHANNEL).size())
                .put("pubsub_patterns", pubSub.topics(PubSub.Kind.PATTERN).size())
                .put("pubsubshard_channels", pubSub.topics(PubSub.Kind.SHARD).size())
                .put("tracking_total_keys", tracking.keyCount())
                .put("tracking_total_items", tracking.itemCount())
                .put("tracking_total_prefixes", tracking.prefixCount());
    }

    static void commands(ServerState server, InfoSection.Fields fields) {
        server.statistics()
                .commands()
                .forEach((name, command) -> fields.format(
                        "cmdstat_" + name,
                        "calls=%d,usec=%d,usec_per_call=%.2f,rejected_calls=%d,failed_calls=%d",
                        command.calls(),
                        command.totalMicros(),
                        (double) command.totalMicros() / Math.max(1, command.calls()),
                        command.rejected(),
                        command.failed()));
    }

    static void errors(ServerState server, InfoSection.Fields fields) {
        server.statistics()
                .errors()
                .forEach(
                        (code, count) -> fields.put("errorstat_" + code.replaceAll("[#:\r\n]", "_"), "count=" + count));
    }

    static void latencies(ServerState server, InfoSection.Fields fields) {
        server.statistics().commands().forEach((name, command) -> {
            if (command.calls() > 0) {
                fields.format(
                        "latency_percentiles_usec_" + name,
                        "p50=%.3f,p99=%.3f,p99.9=%.3f",
                        command.microsAt(50),
                        command.microsAt(99),
                        command.microsAt(99.9));
            }
        });
    }
}
