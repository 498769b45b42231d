package dev.thaw;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.bytes.SlotRange;
import dev.thaw.embedded.EmbeddedServer;
import dev.thaw.embedded.LocalCalls;
import dev.thaw.embedded.LocalCluster;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Redis Cluster in this JVM, on free loopback ports. Each method returns once all nodes that are running agree on what
 * it has brought about, and every replica has caught up.
 *
 * <pre>{@code
 * try (ThawCluster redis = ThawCluster.start(3)) {
 *     var client = new JedisCluster(HostAndPort.from(redis.addresses().get(0)));
 * }
 * }</pre>
 *
 * {@link Thaw.Builder#startCluster} gives it a snapshot, settings and replicas.
 */
public final class ThawCluster implements AutoCloseable {
    static final int MAX_NODES = 32;

    private final LocalCluster cluster;
    private final Map<EmbeddedServer, Thaw> servers = new ConcurrentHashMap<>();

    ThawCluster(LocalCluster cluster) {
        this.cluster = cluster;
    }

    /** Starts so many empty primaries. */
    public static ThawCluster start(int primaries) {
        return Thaw.builder().startCluster(primaries, 0);
    }

    /** That of a node that is running, as {@link Thaw#uri} gives it. A cluster client finds the others through it. */
    public URI uri() {
        return Failures.get(cluster::any).uri();
    }

    /** Those of all nodes, each as {@code 127.0.0.1:20000}. */
    public List<String> addresses() {
        return cluster.servers().stream()
                .map(server -> server.address().toString())
                .toList();
    }

    /** All nodes, running or not, in the order of {@link #addresses}. */
    public List<Thaw> nodes() {
        return wrap(cluster.servers());
    }

    /** The nodes that own slots, in the order of their first. */
    public List<Thaw> primaries() {
        return wrap(Failures.get(cluster::primaries));
    }

    /** The node that owns a key's slot. */
    public Thaw primaryOf(String key) {
        return wrap(Failures.get(() -> cluster.ownerOf(HashSlot.of(Bytes.of(key)))));
    }

    /** The nodes that follow a primary, running or not. */
    public List<Thaw> replicasOf(Thaw primary) {
        return wrap(Failures.get(() -> cluster.replicasOf(primary.embedded())));
    }

    /** As {@link Thaw#call}, on the node that owns the command's keys, or with no keys on any one node. */
    public @Nullable Object call(String command, Object... arguments) {
        return Failures.reply(() -> cluster.call(LocalCalls.wordsOf(command, arguments)));
    }

    /** As {@link Thaw#advance}, on every node. It hurries no failover. */
    public void advance(Duration duration) {
        Thaw.requireForward(duration);
        Failures.run(() -> cluster.advance(duration));
    }

    /**
     * Heals any partition, restarts the nodes that are down, and resets each as {@link Thaw#reset} does. Slots and roles
     * stay where they are.
     */
    public void reset() {
        Failures.run(cluster::reset);
    }

    /** As {@link Thaw#checkpoint}, for the whole cluster. */
    public void checkpoint() {
        Failures.run(cluster::checkpoint);
    }

    /** Has {@link #reset} go back to the start again. */
    public void forgetCheckpoint() {
        cluster.forgetCheckpoint();
    }

    /** Has a replica take over from a primary, as {@code CLUSTER FAILOVER} does. No write is lost. */
    public void failover(Thaw primary) {
        Failures.run(() -> cluster.failover(primary.embedded()));
    }

    /** Stops a node as {@code kill -9} would. A replica takes over, if there is one and most nodes are still running. */
    public void kill(Thaw node) {
        Failures.run(() -> cluster.kill(node.embedded()));
    }

    /**
     * Kills a node if it is running, and starts it again with its id and port. With no replica and no {@code dir} it has
     * only its share of the snapshot.
     *
     * @return the node from now on
     */
    public Thaw restart(Thaw node) {
        return wrap(Failures.get(() -> cluster.restart(node.embedded())));
    }

    /** Cuts some nodes off from the others, though not from clients. A side without a majority answers {@code CLUSTERDOWN}. */
    public void partition(Thaw... side) {
        Failures.run(() -> cluster.partition(Stream.of(side).map(Thaw::embedded).toList()));
    }

    /** Ends every partition. */
    public void heal() {
        Failures.run(cluster::heal);
    }

    /** Moves the slots from one to another, both included, to a primary, with their keys. */
    public void moveSlots(int first, int last, Thaw target) {
        if (first < 0 || last < first || last >= HashSlot.COUNT) {
            throw new IllegalArgumentException("Slots go from 0 to 16383, the lower first.");
        }
        Failures.run(() -> cluster.moveSlots(new SlotRange(first, last), target.embedded()));
    }

    /** Stops every node, as {@link Thaw#close} does. */
    @Override
    public void close() {
        cluster.disband();
        Failures.runOnAll(nodes(), Thaw::close);
    }

    private List<Thaw> wrap(List<EmbeddedServer> nodes) {
        return nodes.stream().map(this::wrap).toList();
    }

    private Thaw wrap(EmbeddedServer node) {
        return servers.computeIfAbsent(node, Thaw::new);
    }
}
