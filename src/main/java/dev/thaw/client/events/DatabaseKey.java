package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.keyspace.Database;

/** A key in one database. It has an order so that a hash map stays quick on keys that were made to collide. */
record DatabaseKey(Database db, Bytes key) implements Comparable<DatabaseKey> {
    @Override
    public int compareTo(DatabaseKey other) {
        return db == other.db ? key.compareTo(other.key) : Integer.compare(db.index(), other.db.index());
    }
}
