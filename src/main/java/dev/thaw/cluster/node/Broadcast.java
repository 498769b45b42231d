package dev.thaw.cluster.node;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Node;
import dev.thaw.resp.Request;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries what is published to every other node, over one link each. A message is lost while a link is down or full. */
final class Broadcast {
    private static final Logger LOG = LoggerFactory.getLogger(Broadcast.class);
    private static final long MAX_UNANSWERED = 32 << 20;
    private static final long RETRY = Duration.ofSeconds(1).toNanos();

    private record Peer(PeerLink link, long openedAt) {}

    private final ClusterContext context;
    private final Function<Node, PeerLink> connector;
    private final Map<Identity, Peer> peers = new HashMap<>();

    Broadcast(ClusterContext context, Function<Node, PeerLink> connector) {
        this.context = context;
        this.connector = connector;
    }

    void send(List<Node> others, Bytes channel, Bytes message) {
        for (Node node : others) {
            Peer peer = peers.get(node.identity());
            if (peer == null || (trouble(peer).isPresent() && context.nanos() - peer.openedAt() > RETRY)) {
                if (peer != null) {
                    LOG.warn(
                            "Messages that were published may not have reached {}: {}.",
                            node,
                            trouble(peer).orElseThrow());
                    peer.link().close();
                }
                peer = new Peer(connector.apply(node), context.nanos());
                peers.put(node.identity(), peer);
            }
            if (trouble(peer).isEmpty()) {
                peer.link().send(Request.wordsOf("CLUSTER", "DELIVER", channel, message));
            }
        }
    }

    /** Closes the links to all but these. */
    void keepOnly(List<Node> others) {
        for (Identity known : List.copyOf(peers.keySet())) {
            if (others.stream().map(Node::identity).noneMatch(known::equals)) {
                requireNonNull(peers.remove(known)).link().close();
            }
        }
    }

    private static Optional<String> trouble(Peer peer) {
        return peer.link().unansweredBytes() > MAX_UNANSWERED
                ? Optional.of("it has fallen behind")
                : peer.link().failure();
    }
}
