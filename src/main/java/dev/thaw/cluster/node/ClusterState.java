package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.client.Client;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.config.Address;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.replication.ReplicationOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's view of its cluster: the map that it acts on, and its lease. */
public final class ClusterState {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterState.class);

    private final ClusterContext context;
    private final ClusterHost host;
    private final String process = ReplicationOffset.randomId();
    private final Lease lease = new Lease();
    private final Coverage coverage = new Coverage();
    private final Router router;
    private final Role role;
    private final Moves moves;
    private final Broadcast broadcast;
    private ClusterMap map;
    private Node myself;
    private String coordinator = "";
    private boolean isAdmitted;

    private boolean wasUp;
    private boolean isCutOff;
    private Optional<Report> reported = Optional.empty();

    public ClusterState(ClusterContext context, ClusterHost host, CommandTable commands) {
        this.context = context;
        this.host = host;
        this.router = new Router(this, context, commands, lease);
        this.role = new Role(context, this::adjustLinkSettings);
        this.moves = new Moves(this, context, this::connectTo);
        this.broadcast = new Broadcast(context, this::connectTo);
        this.map = ClusterMap.unknownTo(identity());
        this.myself = map.nodes().get(0);

        context.keyspace().hide(key -> !owns(HashSlot.of(key)) && !replicates(HashSlot.of(key)));
        context.events()
                .watchSlots(
                        moves::noteChange, () -> moves.failAll("the data of " + myself + " was flushed or replaced"));
        notePorts();
    }

    /** Takes note of the ports that the server has got. A node with no seeds needs no more to have its map. */
    public void notePorts() {
        if (isAlone()) {
            map = new ClusterMap(
                    "", 0, 0, List.of(Node.primary(identity(), SlotSet.ALL, 0)), List.of(), List.of(), List.of());
            lease.makeEndless();
            isAdmitted = true;

        } else if (map.epoch() == 0) {
            map = ClusterMap.unknownTo(identity());
        }
        myself = map.node(host.nodeId()).orElse(myself);
    }

    public Identity identity() {
        Settings settings = context.settings();
        boolean usesTls = ClusterDirectives.announcesTls(settings);
        int announced = settings.get(usesTls ? ClusterDirectives.ANNOUNCE_TLS_PORT : ClusterDirectives.ANNOUNCE_PORT);
        int port = announced != 0 ? announced : settings.get(usesTls ? NetworkDirectives.TLS_PORT : Directives.PORT);
        return new Identity(
                host.nodeId(),
                process,
                host.ip(),
                settings.get(ClusterDirectives.ANNOUNCE_HOSTNAME),
                port,
                host.busPort(),
                context.timing().lease());
    }

    public boolean isAlone() {
        return host.bus().isEmpty();
    }

    public ClusterMap map() {
        return map;
    }

    /** This node as the map has it, or with no slots if the map lacks it. */
    public Node myself() {
        return myself;
    }

    /** The id of the coordinator's node, or empty if that is not known. */
    public String coordinator() {
        return coordinator;
    }

    public Router router() {
        return router;
    }

    public SlotImports imports() {
        return moves.imports();
    }

    public Optional<SlotExport> export() {
        return moves.export();
    }

    /** Whether this is a replica that has synchronised since its process started. */
    public boolean hasSynced() {
        return role.hasSynced();
    }

    /** Must follow whatever can bring the link to a primary up, since that may drop again before the next tick. */
    public void noteSync() {
        role.noteSync();
    }

    /** Whether a quorum has lately confirmed this node, whether or not it heeds that. */
    public boolean hasLease() {
        return lease.isRunning(context.nanos());
    }

    /** Whether keys are being served. */
    public boolean isUp(long now) {
        return lease.isValid(now)
                && isAdmitted
                && (coverage.isFull() || !context.settings().get(ClusterDirectives.REQUIRE_FULL_COVERAGE));
    }

    /** How a client is to reach a node. Empty means by the host that it has used for this one. */
    public Optional<String> endpointOf(Node node, Client client) {
        return switch (context.settings().get(ClusterDirectives.PREFERRED_ENDPOINT_TYPE)) {
            case "ip" -> Optional.of(ipOf(node, client));
            case "hostname" ->
                Optional.of(
                        node.identity().hostname().isEmpty()
                                ? "?"
                                : node.identity().hostname());
            default -> Optional.empty();
        };
    }

    public String ipOf(Node node, Client client) {
        return node.identity().ip().isEmpty()
                ? client.connection().local().getAddress().getHostAddress()
                : node.identity().ip();
    }

    /** Acts on what a quorum has said. Call it only between commands. */
    public void renew(Renewal renewal) {
        lease.note(renewal);
        coordinator = renewal.coordinator();
        renewal.map().filter(next -> next.epoch() > map.epoch()).ifPresent(this::apply);
        context.wakeUp().run();
    }

    /** Does a slice of the work that is due, between commands. Returns false if more is due already. */
    public boolean tick(BooleanSupplier hasTime, boolean isLoading) {
        long now = context.nanos();
        role.tick();
        coverage.update(map, now, context.timing().nodeTimeout());
        lease.limitWait(now, context.timing().lease());
        if (isLoading) {
            moves.purgeAgain();
        }
        // Keys are sent and deleted only on the word of a map that a quorum has lately confirmed, and never during a
        // pause.
        boolean mayWork = isAdmitted
                && myself.isPrimary()
                && lease.isValid(now)
                && !isLoading
                && !isCutOff
                && !context.clients().pause().holdsWrites(now);
        boolean hasCaughtUp = !mayWork || moves.advance(map, myself, hasTime);
        if (wasUp != isUp(now) && !lease.isAwaited(now) && !isAlone()) {
            wasUp = !wasUp;
            LOG.info(
                    wasUp
                            ? "The cluster is up."
                            : "The cluster is down, as "
                                    + (lease.isValid(now)
                                            ? "some slots have no primary."
                                            : "this node cannot reach a majority, or is marked failed."));
            releaseClients();
        }
        Report report = new Report(
                identity(),
                map.epoch(),
                role.position(),
                imports().imported(),
                moves.failures(),
                role.handedOver(),
                moves.isPurged(),
                isLoading
                        ? Report.Holding.LOADING
                        : context.keyspace().isEmpty() ? Report.Holding.NOTHING : Report.Holding.KEYS,
                0);
        if (!reported.equals(Optional.of(report))) {
            reported = Optional.of(report);
            host.bus().ifPresent(bus -> bus.report(report));
        }
        return hasCaughtUp;
    }

    /** Asks the coordinator for a change. The result is the epoch of the map that has it. */
    public CompletableFuture<Long> request(Change change) {
        CompletableFuture<Long> outcome = host.bus()
                .orElseThrow(() -> CommandException.of("This node is alone; start the nodes with cluster-seeds"))
                .request(change);
        var unused = outcome.whenComplete((epoch, failure) -> context.wakeUp().run());
        return outcome;
    }

    /** Sends a published message to every other node. */
    public void broadcast(Bytes channel, Bytes message) {
        broadcast.send(reachableOthers(), channel, message);
    }

    /**
     * Refuses to be followed, unless the data is sure to be this shard's. A replica that took the empty data of a
     * primary that has just restarted, or of another node at its address, would destroy the last copy.
     */
    public void checkMayFeed(Address follower) {
        boolean followsAnother = map.nodes().stream()
                .anyMatch(node ->
                        !node.isFailed() && node.identity().address().equals(follower) && !node.follows(myself));
        if (!isAdmitted || isCutOff || followsAnother) {
            throw CommandException.withCode(
                    "NOMASTERLINK", "Can't SYNC, as the cluster has not made me this replica's master");
        }
    }

    /** Whether a blocked command must not be tried again just now. */
    public boolean holdsAnyOf(List<Bytes> keys) {
        return isSettling() && keys.stream().anyMatch(key -> holds(HashSlot.of(key)));
    }

    /** For a test's partition: ends every link to another node, or allows them again. */
    public void setCutOff(boolean cutOff) {
        isCutOff = cutOff;
        if (cutOff) {
            lease.note(Renewal.FAILED);
            moves.failAll("the node has been cut off");
            context.replication().replicas().dropAll("this node has been cut off");
        }
        apply(map);
    }

    /** For a test that shows what the lease prevents. */
    public void ignoreLease() {
        lease.makeEndless();
    }

    /** For a test that interrupts a move at each of its steps. */
    public void stopMovesAfter(SlotExport.Step step) {
        moves.stopAfter(step);
    }

    public void close() {
        moves.close();
        broadcast.keepOnly(List.of());
    }

    boolean owns(int slot) {
        return myself.slots().contains(slot);
    }

    boolean replicates(int slot) {
        return role.hasSynced()
                && myself.primary()
                        .flatMap(map::node)
                        .filter(primary -> primary.slots().contains(slot))
                        .isPresent();
    }

    boolean covers(Node owner) {
        return coverage.covers(owner);
    }

    boolean isSettling() {
        return role.isHandingOver() || moves.areSettling();
    }

    boolean holds(int slot) {
        return (role.isHandingOver() && owns(slot)) || moves.hold(slot);
    }

    boolean isPurged() {
        return moves.isPurged();
    }

    void renewSoon() {
        host.bus().ifPresent(ClusterBus::renewSoon);
    }

    private void apply(ClusterMap next) {
        ClusterMap before = map;
        Node was = myself;
        map = next;
        myself = next.node(host.nodeId()).orElseGet(() -> Node.primary(identity(), SlotSet.NONE, 0));
        isAdmitted = next.admits(identity());
        coverage.update(next, context.nanos(), context.timing().nodeTimeout());
        moves.apply(next, was, myself);
        releaseClients();
        role.apply(before, next, myself, isAdmitted && !isCutOff);
        broadcast.keepOnly(reachableOthers());
        if (myself.isPrimary() && isAdmitted && (!myself.slots().equals(was.slots()) || before.epoch() == 0)) {
            LOG.info(
                    "This node, {}, owns {}.",
                    myself.id(),
                    myself.slots().isEmpty() ? "no slots" : "the slots " + myself.slots());
        }
    }

    // Nothing would ever wake those who wait here for the keys or shard channels of a slot that has left.
    private void releaseClients() {
        long now = context.nanos();
        context.events().blocked().refuse((client, key) -> router.refusalOfWait(client, key, now));
        SlotSet ofShard = myself.primary().flatMap(map::node).orElse(myself).slots();
        context.events().pubSub().endShardChannels(channel -> !ofShard.containsSlotOf(channel));
    }

    private List<Node> reachableOthers() {
        return map.nodes().stream()
                .filter(node -> !isCutOff && !node.isFailed() && !node.id().equals(myself.id()))
                .toList();
    }

    private PeerLink connectTo(Node peer) {
        Settings copy = context.settings().copy();
        adjustLinkSettings(copy);
        return host.peers().connect(peer.identity().address(), copy);
    }

    // A primary knows its replicas by the addresses that the map has for them.
    private void adjustLinkSettings(Settings copy) {
        copy.set(ReplicationDirectives.REPLICA_ANNOUNCE_IP, host.ip());
        copy.set(
                ReplicationDirectives.REPLICA_ANNOUNCE_PORT,
                String.valueOf(identity().port()));
        copy.set(ReplicationDirectives.TLS_REPLICATION, ClusterDirectives.announcesTls(copy) ? "yes" : "no");
        if (copy.get(ReplicationDirectives.MASTERAUTH).isEmpty()) {
            copy.set(ReplicationDirectives.MASTERAUTH, copy.get(NetworkDirectives.REQUIREPASS));
        }
    }
}
