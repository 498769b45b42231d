package dev.thaw.cluster.node;

import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.Report;
import java.util.concurrent.CompletableFuture;

/** The way from a node to its coordinator. No method blocks. */
public interface ClusterBus {
    void report(Report report);

    /** Completes, on any thread, with the epoch of the map that has the change, or with a {@link CommandException}. */
    CompletableFuture<Long> request(Change change);

    /** Asks for a {@link Renewal} ahead of its time. */
    void renewSoon();
}
