package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.inplace.SnapshotIndex;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashIndex;
import dev.thaw.value.PackedValue;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a snapshot that is being loaded. They fill fresh tables, so the present data stays whole unless the load
 * is committed.
 */
public final class KeyspaceLoad {
    private final long now;
    private final LruLfu lruLfu;
    private final long expiryCutoff;
    private final int firstAccess;
    private final Map<Integer, KeyTable> tables = new HashMap<>();
    private @Nullable KeyTable table;
    private int tableNumber;
    private long keys;
    private long expired;
    private boolean halted;

    KeyspaceLoad(long now, LruLfu lruLfu, boolean dropsExpired) {
        this.lruLfu = lruLfu;
        this.now = now;
        this.firstAccess = lruLfu.initial(now, 0, OptionalInt.empty());
        this.expiryCutoff = dropsExpired ? now : 0;
    }

    /** Prefetches the slots of these keys into the processor's cache, since they are about to be added. */
    public void prefetch(int db, int count, IntFunction<Bytes> keys) {
        if (table != null && db == tableNumber) {
            table.prefetch(count, keys, false);
        }
    }

    /**
     * Adds a key, unless it has expired. Returns false if the database has the key already, and from then on takes no
     * more.
     */
    public boolean add(
            int db, Bytes key, Value value, Optional<Instant> expiresAt, Duration idle, OptionalInt frequency) {
        if (halted) {
            return false;
        }
        long deadline = Deadline.of(expiresAt);
        if (value instanceof ExpiringMembers members) {
            members.removeExpired(expiryCutoff, Integer.MAX_VALUE);
        }
        if (Deadline.hasPassed(deadline, expiryCutoff) || value.isEmptyCollection()) {
            expired++;
            return true;
        }
        KeyTable target = tableOf(db);
        return count(target, target.add(key, value, deadline), lruLfu.initial(now, idle.toSeconds(), frequency));
    }

    /** As the other {@code add}, for a key with no LRU or LFU figures. The bytes are copied. */
    public boolean add(int db, Bytes key, PackedValue value, long deadline) {
        if (halted) {
            return false;
        }
        if (Deadline.hasPassed(deadline, expiryCutoff)) {
            expired++;
            return true;
        }
        KeyTable target = tableOf(db);
        return count(target, target.add(key, value, deadline), firstAccess);
    }

    private KeyTable tableOf(int db) {
        if (table == null || db != tableNumber) {
            table = tables.computeIfAbsent(db, unused -> new KeyTable());
            tableNumber = db;
        }
        return table;
    }

    private boolean count(KeyTable target, int added, int access) {
        halted = added == HashIndex.ABSENT;
        if (!halted) {
            target.setAccess(added, access);
            keys++;
        }
        return !halted;
    }

    /**
     * Takes all the keys of a backup that is served in place. Those whose members expire are decoded at once, since only
     * the members tell when the key itself ends.
     */
    public void addStored(SnapshotIndex snapshot, long heapCapacity) {
        ValueCache cache = new ValueCache(heapCapacity);
        expired += snapshot.expired();
        snapshot.databases().forEach((db, index) -> {
            StoredKeys stored =
                    new StoredKeys(index, cache, head -> lruLfu.initial(now, head.idleSeconds(), head.frequency()));
            tables.put(db, KeyTable.over(stored));
            index.ordinalsWithMemberDeadlines().forEach(ordinal -> {
                RecordHead head = stored.head(ordinal);
                Value value = stored.value(ordinal);
                stored.remove(ordinal);
                add(
                        db,
                        head.key(),
                        value,
                        Deadline.toInstant(head.deadline()),
                        Duration.ofSeconds(head.idleSeconds()),
                        head.frequency());
            });
            for (int due = stored.firstDue(expiryCutoff); due != StoredKeys.NONE; due = stored.firstDue(expiryCutoff)) {
                stored.remove(due);
                expired++;
            }
            keys += stored.size();
        });
    }

    /** Reads a snapshot to its end on the caller's thread. A key that comes twice is damage. */
    public void addAll(Snapshot snapshot) throws SnapshotException {
        for (Optional<Entry> next = snapshot.next(); next.isPresent(); next = snapshot.next()) {
            Entry entry = next.get();
            if (!add(entry.db(), entry.key(), entry.value(), entry.expiresAt(), entry.idle(), entry.frequency())) {
                throw snapshot.repeated(entry.at(), entry.db(), entry.key());
            }
        }
    }

    public long keys() {
        return keys;
    }

    public long expired() {
        return expired;
    }

    /** The highest number of a database that has keys, or 0. */
    public int lastDatabase() {
        return tables.keySet().stream().mapToInt(Integer::intValue).max().orElse(0);
    }

    public int databases() {
        return tables.size();
    }

    /** About how many bytes of heap the keys and values take so far. */
    public long memoryUsage() {
        return tables.values().stream().mapToLong(KeyTable::memoryUsage).sum();
    }

    /** Gives the tables away, so that whoever still holds this load keeps no data alive. */
    Map<Integer, KeyTable> takeTables() {
        Map<Integer, KeyTable> taken = new HashMap<>(tables);
        tables.clear();
        table = null;
        return taken;
    }
}
