package dev.thaw.embedded;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.SlotRange;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.cluster.node.Router;
import dev.thaw.command.Command;
import dev.thaw.config.Address;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Settings;
import dev.thaw.family.Catalog;
import dev.thaw.server.actor.ServerException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes of a cluster in one JVM, and what a test can do to them. Each action returns once all that it entails has happened. */
public final class LocalCluster {
    private static final int NODE_TIMEOUT_MILLIS = 3000;

    private final List<LocalNode> nodes = new CopyOnWriteArrayList<>();
    private final ResetPoint resetPoint = new ResetPoint();

    private LocalCluster() {}

    public static LocalCluster start(Blueprint blueprint, int primaries, int replicasEach) throws ServerException {
        LocalCluster cluster = new LocalCluster();
        int count = primaries * (1 + replicasEach);
        List<Integer> ports = FreePorts.pick(2 * count);
        Settings common = blueprint.settings();
        String seeds = ports.subList(0, count).stream()
                .map(port -> LocalNode.HOST + ":" + port)
                .collect(Collectors.joining(" "));
        for (int i = 0; i < count; i++) {
            Blueprint node = blueprint
                    .forMember("node-" + i)
                    .with(Access.of(common).usesTls() ? "tls-port" : "port", ports.get(count + i))
                    .with("cluster-enabled", "yes")
                    .with("cluster-port", ports.get(i))
                    .with("cluster-seeds", seeds)
                    .with("cluster-replicas", replicasEach)
                    .with(
                            "cluster-node-timeout",
                            common.wasGiven(ClusterDirectives.NODE_TIMEOUT)
                                    ? common.get(ClusterDirectives.NODE_TIMEOUT)
                                    : NODE_TIMEOUT_MILLIS);
            cluster.nodes.add(new LocalNode(node, ports.get(i), cluster::contactFor));
        }
        try {
            cluster.launch(cluster.nodes);
            return cluster;
        } catch (ServerException | RuntimeException failure) {
            cluster.running().forEach(LocalNode::kill);
            throw failure;
        }
    }

    /** Every node's latest server, running or not. */
    public List<EmbeddedServer> servers() {
        return nodes.stream().map(LocalNode::embedded).toList();
    }

    /** The primaries that have slots, in the order of their first. */
    public List<EmbeddedServer> primaries() throws ServerException {
        return map().nodes().stream()
                .filter(node -> !node.slots().isEmpty())
                .sorted(Comparator.comparingInt(
                        node -> node.slots().ranges().get(0).first()))
                .map(this::serverOf)
                .toList();
    }

    public EmbeddedServer ownerOf(int slot) throws ServerException {
        return serverOf(map().ownerOf(slot).orElseThrow());
    }

    public List<EmbeddedServer> replicasOf(EmbeddedServer primary) throws ServerException {
        ClusterMap map = map();
        return map.replicasOf(nodeOf(primary).in(map)).stream()
                .map(this::serverOf)
                .toList();
    }

    /** A node that is in touch with the others. */
    public EmbeddedServer any() throws ServerException {
        return connected().stream()
                .findFirst()
                .orElseThrow(() -> new ServerException("No node of the cluster is running."))
                .embedded();
    }

    /** Runs a command on the node that has its keys, or with none on any. */
    public @Nullable Object call(List<Bytes> words) throws ServerException {
        Command command = Catalog.COMMANDS.find(words);
        int slot = command == null || !command.accepts(words.size()) ? Router.NO_SLOT : Router.slotOf(command, words);
        return (slot < 0 ? any() : ownerOf(slot)).calls().call(words);
    }

    public synchronized void advance(Duration duration) throws ServerException {
        for (LocalNode node : running()) {
            node.embedded().server().advance(duration);
            node.membership().renewSoon();
        }
        settle();
    }

    public synchronized void reset() throws ServerException {

        heal();
        launch(nodes.stream().filter(node -> !node.isRunning()).toList());
        // A replica's clock must be back before its primary's data arrives.
        List<EmbeddedServer> primaries =
                map().primaries().stream().map(this::serverOf).toList();
        for (EmbeddedServer server : servers().stream()
                .sorted(Comparator.comparing(primaries::contains))
                .toList()) {
            resetPoint.reset(server);
        }
        settle();
    }

    public synchronized void checkpoint() throws ServerException {
        settle();
        resetPoint.moveToPresentOf(primaries());
    }

    public void forgetCheckpoint() {
        resetPoint.moveToStart();
    }

    public synchronized void failover(EmbeddedServer primary) throws ServerException {
        ClusterMap map = map();
        Node replica = map.liveReplicasOf(nodeOf(primary).in(map)).stream()
                .findFirst()
                .orElseThrow(() -> new ServerException(primary.address()
                        + " has no replica to fail over to; start the cluster with some, and name a primary."));
        serverOf(replica).run("CLUSTER", "FAILOVER");
        settle();
        if (!map().node(replica.id()).orElseThrow().isPrimary()) {
            throw new ServerException("The failover to " + replica + " was given up; the log says why.");
        }
    }

    public synchronized void moveSlots(SlotRange range, EmbeddedServer target) throws ServerException {
        Node to = nodeOf(target).in(map());
        for (Node source : map().primaries()) {
            List<Integer> ends = source.slots().within(SlotSet.of(range)).ranges().stream()
                    .flatMap(part -> Stream.of(part.first(), part.last()))
                    .toList();
            if (!ends.isEmpty() && !source.id().equals(to.id())) {
                serverOf(source)
                        .run(
                                "CLUSTER",
                                Stream.of(List.of("MIGRATESLOTS", "SLOTSRANGE"), ends, List.of("NODE", to.id()))
                                        .flatMap(List::stream)
                                        .toArray());
            }
        }
        settle();
        ClusterMap after = map();
        if (!SlotSet.of(range).minus(nodeOf(target).in(after).slots()).isEmpty()) {
            throw new ServerException("The slots have not all moved, as "
                    + after.moves().stream()
                            .filter(move -> !move.message().isEmpty())
                            .max(Comparator.comparingLong(Move::epoch))
                            .map(Move::message)
                            .orElse("the cluster is down")
                    + ".");
        }
    }

    public synchronized void kill(EmbeddedServer server) throws ServerException {
        LocalNode node = nodeOf(server);
        node.kill();
        giveUpOn(List.of(node));
    }

    public synchronized EmbeddedServer restart(EmbeddedServer server) throws ServerException {
        LocalNode node = nodeOf(server);
        if (node.isRunning()) {
            kill(server);
        }
        launch(List.of(node));
        return node.embedded();
    }

    /** The smaller side is the one that is cut off, which is what it comes to in a real partition. */
    public synchronized void partition(List<EmbeddedServer> side) throws ServerException {
        List<LocalNode> named = side.stream().map(this::nodeOf).distinct().toList();
        List<LocalNode> minority = running().stream()
                .filter(node -> named.contains(node) == (2 * named.size() <= nodes.size()))
                .toList();
        for (LocalNode node : minority) {
            node.setCutOff(true);
        }
        giveUpOn(minority);
    }

    public synchronized void heal() throws ServerException {
        for (LocalNode node : running()) {
            node.setCutOff(false);
        }
        settle();
    }

    /** Has the nodes stop talking to each other, so that each can then stop without waiting to be let go. */
    public void disband() {
        resetPoint.moveToStart();
        running().forEach(node -> node.membership().disconnect());
    }

    private void launch(List<LocalNode> stopped) throws ServerException {
        OptionalLong now = running().stream()
                .mapToLong(node -> node.embedded().server().millis())
                .findAny();
        stopped.forEach(LocalNode::expect);
        for (LocalNode node : stopped) {
            node.launch(now);
        }
        if (hasQuorum()) {
            // A load that fails must end the wait.
            for (LocalNode node : running()) {
                Await.until(
                        node.embedded().address() + " to join and load",
                        node.embedded().server()::hasLoaded);
            }
        }
        settle();
    }

    private void giveUpOn(List<LocalNode> lost) throws ServerException {
        connected().forEach(node -> lost.forEach(gone -> node.membership().down(gone.busAddress())));
        settle();
    }

    private void settle() throws ServerException {
        Await.until("the cluster to settle", this::isSettled);
        if (hasQuorum()) {
            ClusterMap map = map();
            for (Node primary :
                    map.primaries().stream().filter(node -> !node.isFailed()).toList()) {
                for (Node replica : map.liveReplicasOf(primary)) {
                    serverOf(replica).awaitSyncWith(serverOf(primary));
                }
            }
        }
    }

    private boolean isSettled() throws ServerException {
        Set<ClusterMap> maps = new HashSet<>();
        for (LocalNode node : running()) {
            boolean mayServe = hasQuorum() && node.isConnected();
            if (node.hasLease() != mayServe) {
                return false;
            }
            if (mayServe) {
                maps.add(node.map());
            }
        }
        return maps.size() <= 1 && maps.stream().allMatch(this::isAtRest);
    }

    private boolean isAtRest(ClusterMap map) {
        return map.handovers().isEmpty()
                && map.moves().stream().allMatch(Move::isOver)
                && nodes.stream().allMatch(node -> node.in(map).isFailed() != node.isConnected())
                && map.primaries().stream()
                        .noneMatch(node ->
                                node.isFailed() && !map.liveReplicasOf(node).isEmpty());
    }

    private boolean hasQuorum() {
        return 2 * connected().size() > nodes.size();
    }

    private Optional<Address> contactFor(LocalNode joiner) {
        Optional<LocalNode> member = connected().stream()
                .filter(node -> node != joiner && node.membership().isMember())
                .findFirst();
        return member.or(() ->
                        nodes.stream().filter(LocalNode::isExpected).findFirst().filter(first -> first == joiner))
                .map(LocalNode::busAddress);
    }

    private ClusterMap map() throws ServerException {
        return nodeOf(any()).map();
    }

    private List<LocalNode> running() {
        return nodes.stream().filter(LocalNode::isRunning).toList();
    }

    private List<LocalNode> connected() {
        return nodes.stream().filter(LocalNode::isConnected).toList();
    }

    private EmbeddedServer serverOf(Node node) {
        return nodes.stream()
                .filter(local -> local.busAddress().equals(node.identity().busAddress()))
                .findAny()
                .orElseThrow()
                .embedded();
    }

    // A server that has been restarted since still stands for its node.
    private LocalNode nodeOf(EmbeddedServer server) {
        return nodes.stream()
                .filter(node -> node.embedded().address().equals(server.address()))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("That server is no node of this cluster."));
    }
}
