package dev.thaw.embedded;

import static java.util.Objects.requireNonNull;

import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Node;
import dev.thaw.config.Address;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.ClusterNode;
import dev.thaw.server.cluster.Neighbourhood;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One node of a {@link LocalCluster}, over any number of restarts. It keeps its id and its ports. */
final class LocalNode {
    static final String HOST = "127.0.0.1";

    private final Blueprint blueprint;
    private final Address busAddress;
    private volatile @Nullable EmbeddedServer embedded;
    private volatile boolean isStarting;
    private volatile boolean isCutOff;

    LocalNode(Blueprint blueprint, int busPort, Function<LocalNode, Optional<Address>> contact) {
        this.blueprint = blueprint.in(new Neighbourhood(NodeStore.inMemory(), () -> contact.apply(this)));
        this.busAddress = new Address(HOST, busPort);
    }

    Address busAddress() {
        return busAddress;
    }

    EmbeddedServer embedded() {
        return requireNonNull(embedded);
    }

    ClusterNode membership() {
        return embedded().server().node().orElseThrow();
    }

    boolean isRunning() {
        EmbeddedServer latest = embedded;
        return latest != null && !latest.server().isClosed();
    }

    boolean isConnected() {
        return isRunning() && !isCutOff;
    }

    /** Whether it is in touch with the others, or about to be. */
    boolean isExpected() {
        return isStarting || isConnected();
    }

    void expect() {
        isStarting = true;
    }

    /** @param millis the time of the other nodes, if any is running */
    void launch(OptionalLong millis) throws ServerException {
        EmbeddedServer earlier = embedded;
        try {
            isCutOff = false;
            embedded = blueprint.start(false);
        } finally {
            isStarting = false;
        }
        Server server = embedded().server();
        if (earlier != null) {
            server.resetAs(earlier.server());
        }
        if (millis.isPresent() && millis.getAsLong() > server.millis()) {
            server.advance(Duration.ofMillis(millis.getAsLong() - server.millis()));
        }
    }

    /** Stops it as kill -9 would: with no save, and no word to the others. */
    void kill() {
        membership().disconnect();
        embedded().server().close();
    }

    void setCutOff(boolean cutOff) throws ServerException {
        if (cutOff != isCutOff) {
            isCutOff = cutOff;
            embedded().server().control(control -> control.cluster().setCutOff(cutOff));
            if (cutOff) {
                membership().disconnect();
            } else {
                membership().reconnect();
            }
        }
    }

    boolean hasLease() throws ServerException {
        return embedded().server().query(control -> control.cluster().hasLease());
    }

    ClusterMap map() throws ServerException {
        return embedded().server().query(control -> control.cluster().map());
    }

    Node in(ClusterMap map) {
        return map.nodes().stream()
                .filter(node -> node.identity().busAddress().equals(busAddress))
                .findAny()
                .orElseThrow(() -> new IllegalStateException(busAddress + " has been forgotten by its cluster."));
    }
}
