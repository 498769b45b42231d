package dev.thaw.server.actor;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.util.Optional;

/** Hears how a load goes, on the loader's thread. It ends with exactly one of {@code loaded} and {@code failed}. */
public interface LoadListener {
    void progressed(long bytesRead, long totalBytes);

    /** The load has been committed. {@code damage} is present if a salvage stopped before the end of the snapshot. */
    void loaded(Metadata metadata, KeyspaceActor.Committed result, Optional<SnapshotException> damage);

    /** The reason is one sentence for the user. */
    void failed(String reason);
}
