package dev.thaw.engine;

import dev.thaw.rdb.Metadata;

/** A load that goes on while the present data is served. */
public interface BackgroundLoad {
    /** Whether the load should go on. Once this is false, what has been loaded is dropped. */
    boolean isWanted();

    /** Is called when the load is committed, before any request sees the new data. */
    void adopted(Metadata snapshot);
}
