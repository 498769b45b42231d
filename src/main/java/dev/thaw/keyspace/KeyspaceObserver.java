package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;

/** Hears of every change to a key, after it is made. */
public interface KeyspaceObserver {
    void changed(Database db, Bytes key, KeyEvent event);
}
