package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyspaceStatistics;
import dev.thaw.persistence.Persistence;
import dev.thaw.replication.Replication;
import dev.thaw.stats.Counter;
import dev.thaw.stats.Statistics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A server's figures at one moment, for monitoring. They are copies, so any thread may read them.
 *
 * @param databases only those that hold keys
 * @param commands only those that have been called or rejected
 */
public record ServerMetrics(
        Duration uptime,
        boolean loading,
        Traffic traffic,
        Memory memory,
        Keys keys,
        Persistence.Status persistence,
        Role role,
        Optional<Cluster> cluster,
        List<DatabaseSize> databases,
        List<CommandTotals> commands) {

    public record Traffic(
            long clients,
            long blockedClients,
            long connections,
            long rejectedConnections,
            long receivedBytes,
            long sentBytes,
            long errorReplies) {}

    public record Memory(long used, long max, long usedHeap, long maxHeap) {}

    public record Keys(long expired, long evicted, long hits, long misses) {}

    /** {@code isLinkUp} is empty on a primary. */
    public record Role(long replicas, long offset, Optional<Boolean> isLinkUp, boolean hasDiverged) {}

    /** The slots are those that this node owns. */
    public record Cluster(boolean isUp, long epoch, long nodes, long failedNodes, long slots, long moves) {}

    public record DatabaseSize(int index, long keys) {}

    public record CommandTotals(String name, long calls, long micros) {}

    /** Whether the data has been loaded, any link to a primary is up, the data has not diverged from the primary's, and any cluster is up. */
    public boolean isReady() {
        return !loading
                && role.isLinkUp().orElse(true)
                && !role.hasDiverged()
                && cluster.map(Cluster::isUp).orElse(true);
    }

    static ServerMetrics of(ServerState server) {
        KeyspaceStatistics keys = server.keyspace().statistics();
        return new ServerMetrics(
                server.uptime(),
                server.loadStatus().loading(),
                trafficOf(server),
                new Memory(
                        server.usedMemory(),
                        server.settings().get(Directives.MAXMEMORY),
                        server.heap().used(),
                        server.heap().capacity()),
                new Keys(keys.expiredKeys(), keys.evictedKeys(), keys.hits(), keys.misses()),
                server.persistence().status(),
                roleOf(server.replication()),
                server.cluster().map(cluster -> clusterOf(cluster, server.time().nanos())),
                databasesOf(server),
                server.statistics().commands().entrySet().stream()
                        .map(command -> new CommandTotals(
                                command.getKey(),
                                command.getValue().calls(),
                                command.getValue().totalMicros()))
                        .toList());
    }

    private static Traffic trafficOf(ServerState server) {
        Statistics statistics = server.statistics();
        return new Traffic(
                server.clients().all().stream()
                        .filter(client -> !client.is(Client.Flag.REPLICA))
                        .count(),
                (long) server.events().blocked().count() + server.clients().postponedCount(),
                statistics.get(Counter.TOTAL_CONNECTIONS_RECEIVED),
                statistics.get(Counter.REJECTED_CONNECTIONS),
                statistics.get(Counter.TOTAL_NET_INPUT_BYTES),
                statistics.get(Counter.TOTAL_NET_OUTPUT_BYTES),
                statistics.get(Counter.TOTAL_ERROR_REPLIES));
    }

    private static Cluster clusterOf(ClusterState cluster, long now) {
        ClusterMap map = cluster.map();
        return new Cluster(
                cluster.isUp(now),
                map.epoch(),
                map.nodes().size(),
                map.nodes().stream().filter(Node::isFailed).count(),
                cluster.myself().slots().size(),
                map.moves().stream().filter(move -> !move.isOver()).count());
    }

    private static Role roleOf(Replication replication) {
        return new Role(
                replication.replicas().count(),
                replication.offset(),
                replication.isReplica() ? Optional.of(!replication.isStale()) : Optional.empty(),
                replication.hasDiverged());
    }

    private static List<DatabaseSize> databasesOf(ServerState server) {
        List<DatabaseSize> sizes = new ArrayList<>();
        for (Database db : server.keyspace().databases()) {
            if (db.size() > 0) {
                sizes.add(new DatabaseSize(db.index(), db.size()));
            }
        }
        return List.copyOf(sizes);
    }
}
