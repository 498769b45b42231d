package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.WriteBudget;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashIndex;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * One numbered database, and the gate for every read and write of it. No key or member whose deadline has passed is
 * ever seen through it, no stored collection is empty, and every change is reported to the observer.
 *
 * <p>Each lookup deletes a key that has expired. They differ in what else they leave behind:
 *
 * <pre>
 *                             counts a hit or miss,   is a use for    may be
 *                             announces a miss        LRU and LFU     changed
 * lookupRead, viewString      yes                     yes             no
 * read                        yes                     yes             no
 * lookupNoTouch, typeNameOf   yes                     no              no
 * lookupNoStats, contains     no                      no              no
 * edit                        no                      yes             yes
 * </pre>
 */
public final class Database {
    /** As the deadline for {@link #put}, keeps whichever the key has now. */
    public static final long KEEP_DEADLINE = -2;

    private static final int MAX_HIDDEN_PICKS = 100;

    private final int index;
    private final Keyspace keyspace;
    private final Expiration expiration;
    private KeyTable table = new KeyTable();
    // The memory usage of this database when it was last added to the keyspace's total.
    private long countedMemoryUsage;
    private long countedFragmentation;

    Database(int index, Keyspace keyspace) {
        this.index = index;
        this.keyspace = keyspace;
        this.expiration = new Expiration(this, keyspace);
    }

    public int index() {
        return index;
    }

    /** Whether a key is one that {@link Keyspace#hide} names. */
    public boolean hides(Bytes key) {
        return keyspace.hides(key);
    }

    /** The time of the command that is running. */
    public long now() {
        return keyspace.now();
    }

    /** The memory budget that a command asks before it allocates more than in proportion to its request. */
    public WriteBudget memory() {
        return keyspace.memory();
    }

    /** Whether a deadline that is being set has come already, so that setting it deletes the key or member. */
    public boolean isDue(long deadline) {
        return deadline <= keyspace.expiryCutoff();
    }

    /** Whether the running command comes from an AOF or a primary. */
    public boolean isReplaying() {
        return keyspace.isReplaying();
    }

    public int size() {
        return table.size();
    }

    public int keysWithDeadlines() {
        return table.keysWithDeadlines();
    }

    public int keysWithMemberDeadlines() {
        return table.memberDeadlines().size();
    }

    public long meanTimeToLive() {
        return table.meanTimeLeft(now());
    }

    /** About how many bytes it takes to find the keys, beyond the keys themselves. */
    public long indexBytes() {
        return (long) Entries.OVERHEAD * table.sizeInMemory();
    }

    /** About how many bytes it takes to keep the keys' deadlines in order. */
    public long deadlineBytes() {
        return KeyTable.DEADLINE_BYTES * table.deadlines().size();
    }

    public boolean contains(Bytes key) {
        return expiration.locate(key) != HashIndex.ABSENT;
    }

    /** Reads a key without updating its LRU or LFU data. */
    public Optional<Value> lookupNoTouch(Bytes key) {
        return valueAt(locateForReading(key));
    }

    /** As {@link #lookupNoTouch}, but gives only what TYPE answers, and so decodes nothing. */
    public Optional<String> typeNameOf(Bytes key) {
        int handle = locateForReading(key);
        return handle == HashIndex.ABSENT ? Optional.empty() : Optional.of(table.typeName(handle));
    }

    /** Reads a key on the way to changing it, without updating its LRU or LFU data or counting a hit or miss. */
    public Optional<Value> lookupNoStats(Bytes key) {
        return valueAt(expiration.locate(key));
    }

    public Optional<Bytes> randomKey() {
        for (int hiddenPicks = 0; size() > 0 && hiddenPicks < MAX_HIDDEN_PICKS; ) {
            Bytes key = table.key(table.random(ThreadLocalRandom.current()));
            if (!keyspace.hides(key) && contains(key)) {
                return Optional.of(key);
            }
            hiddenPicks += keyspace.hides(key) || keyspace.hidesExpired() ? 1 : 0;
        }
        List<Bytes> visible = new ArrayList<>();
        long cursor = 0;
        do {
            cursor = scan(cursor, MAX_HIDDEN_PICKS, visible::add);
        } while (cursor != 0 && visible.isEmpty());
        return visible.stream().findAny();
    }

    /** Reads a key. The value must not be changed. */
    public Optional<Value> lookupRead(Bytes key) {
        return valueAt(markUsed(locateForReading(key)));
    }

    /** Reads a key of one type. Throws {@link WrongTypeException} if the key holds something else. */
    public <V extends Value> Optional<V> lookupRead(Bytes key, Type<V> type) {
        int handle = markUsed(locateForReading(key));
        return handle == HashIndex.ABSENT ? Optional.empty() : Optional.of(valueAs(type, handle));
    }

    /** As {@link #lookupRead(Bytes, Type)}, but spares a short string its copy. The bytes are good until any key next changes. */
    public Optional<Bytes> viewString(Bytes key) {
        int handle = markUsed(locateForReading(key));
        if (handle == HashIndex.ABSENT) {
            return Optional.empty();
        }
        Bytes inCell = table.stringInCell(handle);
        return Optional.of(
                inCell != null ? inCell : valueAs(Type.STRING, handle).bytes());
    }

    /** As {@link #lookupRead(Bytes, Type)}, with a missing key read as an empty value. */
    public <V extends Value> V read(Bytes key, Type<V> type) {
        return lookupRead(key, type).orElseGet(type.empty());
    }

    /** A key's deadline, or {@link Deadline#NONE} if it has none or is missing. */
    public long deadlineOf(Bytes key) {
        return deadlineAt(expiration.locate(key));
    }

    public long idleSeconds(Bytes key) {
        int handle = expiration.locate(key);
        return handle == HashIndex.ABSENT ? 0 : keyspace.lruLfu().idleSeconds(table.access(handle), now());
    }

    public int frequency(Bytes key) {
        int handle = expiration.locate(key);
        return handle == HashIndex.ABSENT ? 0 : keyspace.lruLfu().frequency(table.access(handle), now());
    }

    /** Whether the eviction policy keeps a key's {@link #frequency} rather than its {@link #idleSeconds}. */
    public boolean countsFrequency() {
        return keyspace.lruLfu().countsFrequency();
    }

    public void setLruLfu(Bytes key, long idleSeconds, OptionalInt frequency) {
        int handle = table.find(key);
        if (handle != HashIndex.ABSENT) {
            table.setAccess(handle, keyspace.lruLfu().initial(now(), idleSeconds, frequency));
        }
    }

    public OptionalLong memoryUsageOf(Bytes key) {
        int handle = expiration.locate(key);
        return handle == HashIndex.ABSENT ? OptionalLong.empty() : OptionalLong.of(table.memoryUsageOf(handle));
    }

    /** Takes a value to change it. Throws {@link WrongTypeException} if the key holds something else. */
    public <V extends Value> Edit<V> edit(Bytes key, Type<V> type) {
        int handle = table.makeChangeable(markUsed(expiration.locate(key)), key);
        boolean exists = handle != HashIndex.ABSENT;
        open(handle, key);
        return new Edit<>(
                this, key, exists ? valueAs(type, handle) : type.empty().get(), exists);
    }

    /** Stores a value in place of whatever the key holds. */
    public void put(Bytes key, Value value, long deadline, KeyEvent event) {
        store(markUsed(expiration.locate(key)), key, value, deadline);
        keyspace.changed(this, key, event);
    }

    /** Stores the result of a command, if the memory budget allows. An empty collection removes the key instead. */
    public void putResult(Bytes key, Value result, KeyEvent event) {
        if (result.isEmptyCollection()) {
            remove(key, KeyEvent.DEL);
        } else {
            memory().reserveToStore(result.memoryUsage());
            put(key, result, Deadline.NONE, event);
        }
    }

    public boolean remove(Bytes key, KeyEvent event) {
        int handle = expiration.locate(key);
        if (handle != HashIndex.ABSENT) {
            removeAt(handle, key, event);
        }
        return handle != HashIndex.ABSENT;
    }

    /** Updates a key's LRU or LFU data, without counting a hit or miss. */
    public void touch(Bytes key) {
        markUsed(expiration.locate(key));
    }

    /**
     * Reads a key as TOUCH does, updating its LRU or LFU data even for a client in NO-TOUCH mode. Returns whether it
     * exists.
     */
    public boolean lookupAndTouch(Bytes key) {
        int handle = locateForReading(key);
        if (handle != HashIndex.ABSENT) {
            recordUse(handle);
        }
        return handle != HashIndex.ABSENT;
    }

    /** Gives an existing key a deadline. A deadline that is not in the future deletes the key. */
    public void expireAt(Bytes key, long deadline) {
        if (isDue(deadline)) {
            remove(key, KeyEvent.DEL);
        } else {
            setDeadline(expiration.locate(key), key, deadline);
            keyspace.changed(this, key, KeyEvent.EXPIRE);
        }
    }

    /** Takes away a key's deadline, and tells whether it had one. */
    public boolean persist(Bytes key) {
        int handle = markUsed(expiration.locate(key));
        if (deadlineAt(handle) == Deadline.NONE) {
            return false;
        }
        setDeadline(handle, key, Deadline.NONE);
        keyspace.changed(this, key, KeyEvent.PERSIST);
        return true;
    }

    public void clear() {
        keyspace.countChanges(size());
        replaceContents(new KeyTable());
    }

    /**
     * Exchanges the keys of two databases, as SWAPDB does. Clients keep their database's number, and so see the other's
     * keys from now on.
     */
    public void swapWith(Database other) {
        KeyTable own = table;
        replaceContents(other.table);
        other.replaceContents(own);
        keyspace.countChanges(1);
    }

    /** Scans as {@link HashIndex#scan} does. */
    public long scan(long cursor, long count, Consumer<Bytes> visitor) {
        return scan(cursor, count, Optional.empty(), visitor);
    }

    /** Visits only the keys of one type, if its name is given. Changes nothing, not even what has expired. */
    public long scan(long cursor, long count, Optional<Bytes> typeName, Consumer<Bytes> visitor) {
        return table.scan(cursor, count, handle -> {
            if (!Deadline.hasPassed(deadlineAt(handle), keyspace.expiryCutoff())
                    && (typeName.isEmpty() || holdsType(handle, typeName.get()))) {
                Bytes key = table.key(handle);
                if (!keyspace.hides(key)) {
                    visitor.accept(key);
                }
            }
        });
    }

    /** Visits even the keys that {@link Keyspace#hide} names, and those that have expired. */
    public long scanEvenHidden(long cursor, long count, Consumer<Bytes> visitor) {
        return table.scan(cursor, count, handle -> visitor.accept(table.key(handle)));
    }

    private boolean holdsType(int handle, Bytes typeName) {
        return typeName.is(table.typeName(handle)) && !expiration.hasOnlyExpiredMembers(handle);
    }

    void commit(Bytes key, Value value, boolean stored, KeyEvent event) {
        if (!stored || value instanceof StringValue) {
            store(expiration.locate(key), key, value, KEEP_DEADLINE);
        } else {
            table.changed(table.find(key), key, value);
        }
        keyspace.changed(this, key, event);
        if (value.isEmptyCollection()) {
            remove(key, KeyEvent.EMPTIED);
        }
    }

    Expiration expiration() {
        return expiration;
    }

    KeyTable table() {
        return table;
    }

    /** Brings the keyspace's totals up to date with this database. */
    void recount() {
        long memoryUsage = table.memoryUsage();
        long fragmentation = table.fragmentation();
        keyspace.count(memoryUsage - countedMemoryUsage, fragmentation - countedFragmentation);
        countedMemoryUsage = memoryUsage;
        countedFragmentation = fragmentation;
    }

    /** Treats whatever a failed command has left under a key as a change that was committed. */
    OpenKeys.State repair(Bytes key) {
        int handle = table.find(key);
        Value attached = handle == HashIndex.ABSENT ? null : table.attachedValue(handle);
        if (attached != null && attached.isEmptyCollection()) {
            table.remove(handle, key);
            handle = HashIndex.ABSENT;
        } else if (attached != null) {
            table.changed(handle, key, attached);
        }
        keyspace.changed(this, key, KeyEvent.REPAIRED);
        return new OpenKeys.State(
                index,
                key,
                handle == HashIndex.ABSENT ? Optional.empty() : Optional.of(table.value(handle)),
                deadlineAt(handle));
    }

    void replaceContents(KeyTable contents) {
        keyspace.observer().mayHaveChanged(this);
        table = contents;
        recount();
        keyspace.observer().mayHaveChanged(this);
    }

    void evict(int handle) {
        keyspace.statistics().countEvictedKey();
        removeAt(handle, table.key(handle), KeyEvent.EVICTED);
    }

    /**
     * Must be called before a key's value is changed in place, so that a running save and {@link OpenKeys}
     * know of it.
     */
    void open(int handle, Bytes key) {
        keyspace.openKeys().add(this, key);
        table.beforeChange(handle);
    }

    private void setDeadline(int handle, Bytes key, long deadline) {
        keyspace.openKeys().add(this, key);
        table.setDeadline(handle, key, deadline);
        noteOrigin(key, deadline);
    }

    private void noteOrigin(Bytes key, long deadline) {
        table.localDeadlines().set(key, keyspace.writesLocally() ? deadline : Deadline.NONE);
    }

    private void store(int found, Bytes key, Value value, long deadline) {
        keyspace.openKeys().add(this, key);
        int access = found == HashIndex.ABSENT
                ? keyspace.lruLfu().initial(now(), 0, OptionalInt.empty())
                : table.access(found);
        table.setAccess(table.put(found, key, value, deadline == KEEP_DEADLINE ? deadlineAt(found) : deadline), access);
        if (deadline != KEEP_DEADLINE) {
            noteOrigin(key, deadline);
        }
        if (found == HashIndex.ABSENT) {
            keyspace.changed(this, key, KeyEvent.NEW);
        }
    }

    private int locateForReading(Bytes key) {
        int handle = expiration.locate(key);
        keyspace.statistics().countLookup(handle != HashIndex.ABSENT);
        if (handle == HashIndex.ABSENT) {
            keyspace.changed(this, key, KeyEvent.MISS);
        }
        return handle;
    }

    void removeAt(int handle, Bytes key, KeyEvent event) {
        keyspace.openKeys().add(this, key);
        table.remove(handle, key);
        keyspace.changed(this, key, event);
    }

    private int markUsed(int handle) {
        if (handle != HashIndex.ABSENT && keyspace.marksUse()) {
            recordUse(handle);
        }
        return handle;
    }

    private void recordUse(int handle) {
        table.setAccess(handle, keyspace.lruLfu().afterUse(table.access(handle), now()));
    }

    long deadlineAt(int handle) {
        return handle == HashIndex.ABSENT ? Deadline.NONE : table.deadlineOf(handle);
    }

    private Optional<Value> valueAt(int handle) {
        return handle == HashIndex.ABSENT ? Optional.empty() : Optional.of(expiration.visibleValue(handle));
    }

    private <V extends Value> V valueAs(Type<V> type, int handle) {
        Value value = expiration.visibleValue(handle);
        if (type.javaClass().isInstance(value)) {
            return type.javaClass().cast(value);
        }
        V decoded = value instanceof OpaqueValue stored ? type.decoder().decode(stored, memory()) : null;
        if (decoded == null) {
            throw new WrongTypeException();
        }
        table.keepDecoded(handle, decoded);
        recount();
        return decoded;
    }
}
