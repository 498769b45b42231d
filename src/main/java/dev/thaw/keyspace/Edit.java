package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Value;

/**
 * A value taken from a database to be changed. Where the key is missing it is a new, empty one, which is stored only if
 * it is committed.
 */
public final class Edit<V extends Value> {
    private final Database db;
    private final Bytes key;
    private final V value;
    private final boolean existed;

    Edit(Database db, Bytes key, V value, boolean existed) {
        this.db = db;
        this.key = key;
        this.value = value;
        this.existed = existed;
    }

    public V value() {
        return value;
    }

    public boolean existed() {
        return existed;
    }

    /** Must be called after any change to the value. A collection that is left empty is deleted, with its key. */
    public void commit(KeyEvent event) {
        db.commit(key, value, existed, event);
    }

    public void commitIf(boolean changed, KeyEvent event) {
        if (changed) {
            commit(event);
        }
    }
}
