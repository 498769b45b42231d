package dev.thaw.server;

import dev.thaw.rdb.Metadata;

/** Hears how a load goes, on the loader's thread. It ends with exactly one of {@code loaded} and {@code failed}. */
public interface LoadListener {
    void progressed(long bytesRead, long totalBytes);

    void loaded(Metadata metadata, KeyspaceActor.Committed result);

    /** The reason is one sentence for the user. */
    void failed(String reason);
}
