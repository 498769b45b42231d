package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashIndex;
import dev.thaw.value.HashValue;
import dev.thaw.value.Value;
import java.util.List;
import java.util.Optional;

/**
 * Passive and active expiry in one database. A primary deletes the keys and members whose deadlines have passed. A
 * replica only hides them until its primary does, unless its own clients set the deadline.
 */
final class Expiration {
    private static final int MEMBERS_PER_STEP = 64;
    private static final int MEMBERS_PER_EFFECT = 1024;

    private final Database db;
    private final Keyspace keyspace;

    Expiration(Database db, Keyspace keyspace) {
        this.db = db;
        this.keyspace = keyspace;
    }

    /** Finds a key, and deletes or hides what of it has expired. */
    int locate(Bytes key) {
        int handle = db.table().find(key);
        if (handle == HashIndex.ABSENT) {
            return handle;
        }
        if (keyspace.hidesExpired()) {
            boolean gone =
                    Deadline.hasPassed(db.deadlineAt(handle), keyspace.expiryCutoff()) || hasOnlyExpiredMembers(handle);
            return gone ? HashIndex.ABSENT : handle;
        }
        if (Deadline.hasPassed(db.deadlineAt(handle), keyspace.expiryCutoff())) {
            expire(handle, key);
            return HashIndex.ABSENT;
        }
        return expireMembers(handle, key, Integer.MAX_VALUE) ? handle : HashIndex.ABSENT;
    }

    /** Removes one key, or a few members, that have expired. Returns false if there is none. */
    boolean expireOne() {
        if (keyspace.hidesExpired()) {
            Optional<Bytes> local = db.table().localDeadlines().firstDue(keyspace.now());
            local.ifPresent(key -> expire(db.table().find(key), key));
            return local.isPresent();
        }
        int due = db.table().firstDue(keyspace.now());
        if (due != HashIndex.ABSENT) {
            expire(due, db.table().key(due));
            return true;
        }
        Optional<Bytes> withDueMembers = db.table().memberDeadlines().firstDue(keyspace.now());
        withDueMembers.ifPresent(key -> expireMembers(db.table().find(key), key, MEMBERS_PER_STEP));
        return withDueMembers.isPresent();
    }

    /**
     * A key's value as commands see it. A replica may not delete members that have expired, so it gives a view without
     * them.
     */
    Value visibleValue(int handle) {
        return keyspace.hidesExpired() ? unexpiredValue(handle) : db.table().value(handle);
    }

    boolean hasOnlyExpiredMembers(int handle) {
        return db.table().withExpiredMembers(handle, keyspace.expiryCutoff()) != null
                && unexpiredValue(handle).isEmptyCollection();
    }

    private Value unexpiredValue(int handle) {
        ExpiringMembers members = db.table().withExpiredMembers(handle, keyspace.expiryCutoff());
        return members == null ? db.table().value(handle) : members.unexpiredAt(keyspace.expiryCutoff());
    }

    private void expire(int handle, Bytes key) {
        keyspace.statistics().countExpiredKey();
        db.removeAt(handle, key, KeyEvent.EXPIRED);
    }

    /** Removes up to {@code limit} expired members from a collection. Returns whether its key still exists. */
    private boolean expireMembers(int handle, Bytes key, int limit) {
        ExpiringMembers members = db.table().withExpiredMembers(handle, keyspace.expiryCutoff());
        if (members == null) {
            return true;
        }
        db.open(handle, key);
        for (int left = limit;
                left > 0 && Deadline.hasPassed(members.earliestDeadline(), keyspace.now());
                left -= MEMBERS_PER_EFFECT) {
            List<Bytes> expired = members.removeExpired(keyspace.now(), Math.min(left, MEMBERS_PER_EFFECT));
            keyspace.statistics().countExpiredMembers(expired.size());
            keyspace.observer().membersExpired(db, key, members, expired);
        }
        db.table().changed(handle, key, members);
        keyspace.changed(db, key, members instanceof HashValue ? KeyEvent.FIELDS_EXPIRED : KeyEvent.MEMBERS_EXPIRED);
        if (members.isEmptyCollection()) {
            db.removeAt(handle, key, KeyEvent.EMPTIED);
        }
        return !members.isEmptyCollection();
    }
}
