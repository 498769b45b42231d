package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.SlotSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The slots that are leaving or reaching a node, and the keys that they leave behind. */
final class Moves {
    private final ClusterContext context;
    private final Function<Node, PeerLink> connector;
    private final SlotImports imports;
    private final Purge purge;
    private Optional<SlotExport> export = Optional.empty();
    private SlotExport.Step lastAllowed = SlotExport.Step.END;

    Moves(ClusterState cluster, ClusterContext context, Function<Node, PeerLink> connector) {
        this.context = context;
        this.connector = connector;
        this.imports = new SlotImports(cluster, context);
        this.purge = new Purge(context);
    }

    SlotImports imports() {
        return imports;
    }

    Optional<SlotExport> export() {
        return export;
    }

    boolean isPurged() {
        return !purge.isDue();
    }

    void stopAfter(SlotExport.Step step) {
        lastAllowed = step;
    }

    /** Whether the slots of a move are frozen until the map says who has them. */
    boolean areSettling() {
        return imports.awaitsCommit() || (export.isPresent() && export.get().isHolding());
    }

    // The target holds them too, since the source may see the commit first and send clients there.
    boolean hold(int slot) {
        return export.filter(found -> found.isHolding() && found.move().slots().contains(slot))
                        .isPresent()
                || (imports.awaitsCommit() && imports.slots().contains(slot));
    }

    void noteChange(Bytes key) {
        if (export.isPresent()) {
            export.get().noteChange(key);
        }
    }

    void failAll(String reason) {
        export.ifPresent(found -> found.fail(reason));
        imports.failAll(reason);
    }

    void purgeAgain() {
        purge.restart();
    }

    Map<String, String> failures() {
        Map<String, String> failures = new HashMap<>(imports.failed());
        export.ifPresent(found ->
                found.failure().ifPresent(reason -> failures.put(found.move().id(), reason)));
        return failures;
    }

    void apply(ClusterMap map, Node before, Node self) {
        SlotSet kept = before.slots().plus(imports.slots());
        imports.apply(map);
        if (!kept.minus(self.slots()).minus(imports.slots()).isEmpty() || before.epoch() != self.epoch()) {
            purge.restart();
        }
        if (export.isPresent()
                && map.move(export.get().move().id()).filter(Move::isRunning).isEmpty()) {
            close();
        }
    }

    /** Does a slice of the work of a primary that holds its lease. Returns false if more is due already. */
    boolean advance(ClusterMap map, Node self, BooleanSupplier hasTime) {
        export = export.or(() -> map.runningMoves().stream()
                .filter(move -> move.source().equals(self.id()))
                .findFirst()
                .map(move -> new SlotExport(
                        context, move, connector.apply(map.node(move.target()).orElseThrow()))));
        boolean isPurged = !purge.isDue() || purge.advance(self.slots().plus(imports.slots()), hasTime);
        return export.map(found -> found.advance(hasTime, lastAllowed)).orElse(true) && isPurged;
    }

    void close() {
        export.ifPresent(SlotExport::close);
        export = Optional.empty();
    }
}
