package dev.thaw.cluster.node;

import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Node;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which failed primaries are past hope of a failover. Until then their slots count as served, and clients are sent to
 * the old primary and try again: many would give up at once on CLUSTERDOWN.
 */
final class Coverage {
    private static final Logger LOG = LoggerFactory.getLogger(Coverage.class);

    // When this node first saw each failure, by the epoch that marked it.
    private final Map<Long, Long> failedSince = new HashMap<>();
    private final Set<String> unserved = new HashSet<>();

    void update(ClusterMap map, long now, Duration patience) {
        List<Node> failed = map.nodes().stream()
                .filter(node -> node.isFailed() && !node.slots().isEmpty())
                .toList();
        failedSince.keySet().retainAll(failed.stream().map(Node::failedAt).toList());
        unserved.retainAll(failed.stream().map(Node::id).toList());
        for (Node primary : failed) {
            List<Node> replicas = map.liveReplicasOf(primary);
            boolean isOverdue =
                    now - failedSince.computeIfAbsent(primary.failedAt(), unused -> now) > patience.toNanos();
            if (replicas.isEmpty() || isOverdue) {
                if (unserved.add(primary.id()) && !replicas.isEmpty()) {
                    LOG.warn(
                            "No replica of {} is known to have its data; bring that back with its files, or send {} CLUSTER FAILOVER FORCE to go on from what it has.",
                            primary,
                            replicas.get(0));
                }
            } else {
                unserved.remove(primary.id());
            }
        }
    }

    boolean isFull() {
        return unserved.isEmpty();
    }

    boolean covers(Node owner) {
        return !unserved.contains(owner.id());
    }
}
