package dev.thaw.engine;

import dev.thaw.rdb.Metadata;

/** A load that goes on while the present data is served. */
public interface BackgroundLoad {
    /** Once it is not, the load is dropped. */
    boolean isWanted();

    /** Comes with the commit, before any request sees the new data. */
    void adopted(Metadata snapshot);
}
