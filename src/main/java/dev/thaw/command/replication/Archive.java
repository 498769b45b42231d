package dev.thaw.command.replication;

import java.nio.channels.FileChannel;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** What replication needs of the disk. */
public interface Archive {
    /**
     * Begins a snapshot of the data as it is now, in a file that has no name. Empty while another is being written.
     * The future completes on the keyspace's thread, and whoever takes the file closes it.
     */
    Optional<CompletableFuture<FileChannel>> snapshotForFullSync(Map<String, Object> fields);

    /** Comes to be true once the append-only log has on disk all that has happened so far. */
    BooleanSupplier aofMark();
}
