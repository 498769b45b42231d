package dev.thaw.server;

import dev.thaw.backup.IndexedBackup;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.ClusterNode;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;

/** Finds the data and the time that an embedded server goes back to: those of its start, or of a checkpoint. */
final class Reloading {
    private volatile InitialLoad data;
    private final MovableClock clock;
    private final Optional<ClusterNode> node;
    private volatile Optional<IndexedBackup> index = Optional.empty();

    Reloading(InitialLoad data, MovableClock clock, Optional<ClusterNode> node) {
        this.data = data;
        this.clock = clock;
        this.node = node;
    }

    /** Keeps the index of a starting snapshot that is served in place, so that a reset need not scan it again. A node's slots may change, and with them its index. */
    void noteLoad(Snapshot snapshot) {
        if (snapshot instanceof IndexedBackup backup && data.heap().heap().isShared() && node.isEmpty()) {
            index = Optional.of(backup);
        }
    }

    void takeSourceOf(Reloading earlier) {
        data = earlier.data;
    }

    void setClockBack(Optional<Checkpoint> checkpoint) {
        checkpoint.ifPresentOrElse(saved -> clock.goTo(saved.millis()), clock::reset);
    }

    Optional<Snapshot> open(Optional<Checkpoint> checkpoint) throws ServerException {
        if (checkpoint.isPresent()) {
            return data.from(checkpoint.get().files()).open(clock, node);
        }
        Optional<Snapshot> seed =
                index.filter(earlier -> earlier.isCurrentAt(clock.millis())).map(Snapshot.class::cast);
        if (seed.isEmpty()) {
            seed = data.open(clock, node);
            seed.ifPresent(opened -> data.startAnyScan(opened, clock));
        }
        return seed;
    }
}
