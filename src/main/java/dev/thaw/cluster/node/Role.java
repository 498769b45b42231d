package dev.thaw.cluster.node;

import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Handover;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.Position;
import dev.thaw.config.Address;
import dev.thaw.config.Settings;
import dev.thaw.replication.LinkTerms;
import dev.thaw.replication.Replication;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a server the primary or the replica that the map says, and knows how much of its shard's writes it has. */
final class Role {
    /** @param isFollowed false while the primary is failed, so that this replica confirms no more of its writes */
    private record Upstream(String id, Address address, long epoch, boolean isFollowed) {}

    private final ClusterContext context;
    private final Replication replication;
    private final Consumer<Settings> linkAdjustment;
    private Optional<Upstream> upstream = Optional.empty();
    // The epoch of the last primary of this shard with which this process has synchronised, or 0.
    private long syncedEpoch;
    private Optional<Node> successor = Optional.empty();
    private long handover;
    private boolean hasHandedOver;

    Role(ClusterContext context, Consumer<Settings> linkAdjustment) {
        this.linkAdjustment = linkAdjustment;
        this.context = context;
        this.replication = context.replication();
    }

    void apply(ClusterMap before, ClusterMap map, Node self, boolean mayLink) {
        noteSync();
        Optional<Upstream> next = self.primary()
                .flatMap(map::node)
                .map(primary -> new Upstream(
                        primary.id(), primary.identity().address(), primary.epoch(), mayLink && !primary.isFailed()));
        if (!next.equals(upstream)) {
            syncedEpoch =
                    next.filter(primary -> wasInThisShard(primary.id(), before)).isPresent() ? syncedEpoch : 0;
            upstream = next;
            next.ifPresentOrElse(
                    primary -> replication.follow(
                            primary.address(),
                            new LinkTerms(Optional.of(primary.id()), linkAdjustment),
                            primary.isFollowed()),
                    replication::promote);
        }
        Optional<Handover> asked = map.handoverOf(self.id()).filter(found -> !found.isForced());
        hasHandedOver &= asked.map(Handover::epoch).orElse(0L) == handover;
        handover = asked.map(Handover::epoch).orElse(0L);
        successor = asked.flatMap(found -> map.node(found.replica()));
        context.clients().pause().setFailingOver(isHandingOver());
        if (isHandingOver()) {
            replication.replicas().askForAcknowledgements();
        }
    }

    void tick() {
        noteSync();
        hasHandedOver |= successor
                .filter(replica -> replication.replicas().has(replica.identity().address(), replication.offset()))
                .isPresent();
    }

    /** Whether this primary holds all its keys still, until the map says whether its replica has taken over. */
    boolean isHandingOver() {
        return handover != 0;
    }

    long handedOver() {
        return hasHandedOver ? handover : 0;
    }

    boolean hasSynced() {
        noteSync();
        return syncedEpoch != 0;
    }

    Position position() {
        boolean isFinal = upstream.filter(primary -> !primary.isFollowed()).isPresent();
        return isFinal && hasSynced() && !replication.hasDiverged()
                ? new Position(syncedEpoch, replication.offset())
                : Position.NONE;
    }

    void noteSync() {
        if (upstream.isPresent() && !replication.isStale()) {
            syncedEpoch = upstream.get().epoch();
        }
    }

    private boolean wasInThisShard(String node, ClusterMap before) {
        return upstream.filter(old -> old.id().equals(node)
                        || before.node(node).flatMap(Node::primary).equals(Optional.of(old.id())))
                .isPresent();
    }
}
