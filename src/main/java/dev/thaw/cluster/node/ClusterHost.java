package dev.thaw.cluster.node;

import dev.thaw.replication.ReplicationOffset;
import java.util.Optional;

/**
 * What a node needs from whoever runs it.
 *
 * @param ip the address that it announces, or empty for whichever a client has connected to
 * @param bus empty for a node that has no seeds, and so owns every slot
 */
public record ClusterHost(String nodeId, String ip, int busPort, Optional<ClusterBus> bus, PeerLink.Connector peers) {
    /** For a server that is in no cluster, or alone in one. */
    public static ClusterHost alone(String ip) {
        return new ClusterHost(ReplicationOffset.randomId(), ip, 0, Optional.empty(), (peer, settings) -> {
            throw new IllegalStateException("A node with no seeds has no peers.");
        });
    }
}
