package dev.thaw.client.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.Database;

/** The keys that clients WATCH. */
public final class Watches {
    private final Interests<DatabaseKey> watched = new Interests<>();

    Watches() {}

    public void add(Client client, Bytes key) {
        client.db().contains(key); // A key that has expired already goes now, so that its going breaks nothing.
        watched.add(client, new DatabaseKey(client.db(), key.compact()));
    }

    /** Whether none of the client's keys has changed or expired. */
    public boolean hold(Client client) {
        watched.topicsOf(client).forEach(this::exists);
        return !client.is(Client.Flag.WATCH_BROKEN);
    }

    public void forget(Client client) {
        watched.removeAll(client);
        client.set(Client.Flag.WATCH_BROKEN, false);
    }

    public int countOf(Client client) {
        return watched.topicsOf(client).size();
    }

    public int clientCount() {
        return watched.clientCount();
    }

    public int keyCount() {
        return watched.topics().size();
    }

    void touch(Database db, Bytes key) {
        if (!watched.isEmpty()) {
            watched.clientsOf(new DatabaseKey(db, key)).forEach(client -> client.set(Client.Flag.WATCH_BROKEN, true));
        }
    }

    void touchExisting(Database db) {
        for (DatabaseKey place : watched.topics()) {
            if (place.db() == db && exists(place)) {
                touch(db, place.key());
            }
        }
    }

    /** Expires the key if that is due. One whose file can no longer be read counts as changed, so that EXEC and flushes end. */
    private boolean exists(DatabaseKey place) {
        try {
            return place.db().contains(place.key());
        } catch (UnreadableKeyException unreadable) {
            touch(place.db(), place.key());
            return true;
        }
    }
}
