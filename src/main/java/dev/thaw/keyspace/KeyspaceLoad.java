package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashIndex;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keys on their way in. They fill fresh tables, so the present data stays whole unless the load is committed. */
public final class KeyspaceLoad {
    private final long now;
    private final long horizon;
    private final Map<Integer, KeyTable> tables = new HashMap<>();
    private long keys;
    private long expired;
    private boolean halted;

    public KeyspaceLoad(long now, boolean dropsExpired) {
        this.now = now;
        this.horizon = dropsExpired ? now : 0;
    }

    /** A hint that these keys are about to be added. */
    public void expect(int db, List<Bytes> keys) {
        KeyTable table = tables.get(db);
        if (table != null) {
            table.prefetch(keys);
        }
    }

    /** Returns false if the database has the key already, and from then on takes no more. */
    public boolean add(int db, Bytes key, Value value, Optional<Instant> expiresAt, Duration idle) {
        if (halted) {
            return false;
        }
        long deadline = expiresAt.isPresent() ? Math.max(0, expiresAt.get().toEpochMilli()) : Deadline.NONE;
        if (value instanceof ExpiringMembers members) {
            members.removeExpired(horizon, Integer.MAX_VALUE);
        }
        if (Deadline.hasPassed(deadline, horizon) || value.isExhausted()) {
            expired++;
            return true;
        }
        KeyTable table = tables.computeIfAbsent(db, unused -> new KeyTable());
        if (table.find(key) != HashIndex.ABSENT) {
            halted = true;
            return false;
        }
        table.markUsed(table.put(HashIndex.ABSENT, key, value, deadline), now, idle.toSeconds());
        keys++;
        return true;
    }

    public long keys() {
        return keys;
    }

    public long expired() {
        return expired;
    }

    public int databases() {
        return tables.size();
    }

    Map<Integer, KeyTable> tables() {
        return tables;
    }
}
