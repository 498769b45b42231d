package dev.thaw.cluster.node;

import static dev.thaw.command.CommandException.check;

import dev.thaw.client.Client;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.replication.Replicas;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The target's side of moves. The source's connection may write the keys of slots that this node does not own yet.
 * They are logged and replicated as any others, and no client sees them.
 */
public final class SlotImports {
    private record Import(Move move, Client source) {}

    private final ClusterState cluster;
    private final ClusterContext context;
    private final Map<String, Import> running = new HashMap<>();
    private final Map<String, Long> imported = new HashMap<>();
    private final Map<String, String> failed = new HashMap<>();

    SlotImports(ClusterState cluster, ClusterContext context) {
        this.cluster = cluster;
        this.context = context;
    }

    /** Returns false while the map lacks the move, or keys may be left of an earlier one. */
    public boolean begin(Client source, String id) {
        Optional<Move> move = cluster.map().move(id);
        if (move.isEmpty()) {
            return false;
        }
        check(
                move.get().isRunning()
                        && move.get().target().equals(cluster.myself().id())
                        && !running.containsKey(id),
                "This node expects no such move");
        if (cluster.isPurged()) {
            running.put(id, new Import(move.get(), source));
        }
        return cluster.isPurged();
    }

    public void checkRunning(Client source, String id) {
        check(
                running.containsKey(id) && running.get(id).source() == source && !failed.containsKey(id),
                "The move is not under way");
    }

    /** Comes to be true once the keys so far are in a snapshot, if that is what this node keeps, and on its replicas. */
    public BooleanSupplier save() {
        BooleanSupplier saved = context.persistence().saveMark();
        BooleanSupplier replicated = replicationMark();
        return () -> saved.getAsBoolean() && replicated.getAsBoolean();
    }

    /** Comes to be true, and tells the coordinator, once all keys are in any AOF on disk and on the replicas. */
    public BooleanSupplier end(String id) {
        long offset = context.replication().offset();
        BooleanSupplier replicated = replicationMark();
        return () -> {
            if (!replicated.getAsBoolean() || !context.persistence().syncAof()) {
                return false;
            }
            imported.put(id, offset);
            context.wakeUp().run();
            return true;
        };
    }

    boolean isImporter(Client client) {
        return !running.isEmpty() && running.values().stream().anyMatch(found -> found.source() == client);
    }

    boolean allows(Client client, int slot) {
        for (Import found : running.values()) {
            if (found.source() == client && found.move().slots().contains(slot)) {
                return true;
            }
        }
        return false;
    }

    SlotSet slots() {
        return running.values().stream().map(found -> found.move().slots()).reduce(SlotSet.NONE, SlotSet::plus);
    }

    /** Whether a move may be committed at any moment, so that its keys must stay as they are. */
    boolean awaitsCommit() {
        return !imported.isEmpty();
    }

    Map<String, Long> imported() {
        return Map.copyOf(imported);
    }

    Map<String, String> failed() {
        return failed;
    }

    void failAll(String reason) {
        running.keySet().forEach(id -> failed.putIfAbsent(id, reason));
    }

    /** Ends the imports that the map has settled. A source's late requests must not land in slots that are now served. */
    void apply(ClusterMap map) {
        for (Import settled : List.copyOf(running.values())) {
            String id = settled.move().id();
            if (map.move(id).filter(Move::isRunning).isEmpty()) {
                context.clients().kill(settled.source());
                if (imported.containsKey(id)) {
                    context.persistence().saveSoon(); // The snapshot lacks what came after the bulk of the keys.
                }
                running.remove(id);
                imported.remove(id);
                failed.remove(id);
            }
        }
    }

    private BooleanSupplier replicationMark() {
        Replicas replicas = context.replication().replicas();
        long offset = context.replication().offset();
        replicas.askForAcknowledgements();
        long giveUpAt = context.nanos()
                + Duration.ofSeconds(context.settings().get(ReplicationDirectives.REPL_TIMEOUT))
                        .toNanos();
        return () -> {
            List<Address> behind = cluster.map().liveReplicasOf(cluster.myself()).stream()
                    .map(replica -> replica.identity().address())
                    .filter(address -> !replicas.has(address, offset))
                    .toList();
            behind.forEach(address -> check(
                    replicas.isConnected(address) || context.nanos() - giveUpAt < 0,
                    "The target's replica " + address + " does not follow it; that replica's log says why"));
            return behind.isEmpty();
        };
    }
}
