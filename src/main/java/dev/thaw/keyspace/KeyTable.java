package dev.thaw.keyspace;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.inplace.StoredKey;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.ExpiryIndex;
import dev.thaw.value.HashIndex;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.PackedValue;
import dev.thaw.value.Value;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one database, with no notion of the time. A key is found once and then named by its handle, which is
 * good until that key is next put or removed, or the table is defragmented.
 *
 * <p>A table that is served in place also has {@link StoredKeys}, whose handles lie below {@link HashIndex#ABSENT}. Such
 * a key moves into memory when it is first changed. No key is in both.
 */
final class KeyTable {
    /** Hears of each change before it is made, so that a running save can take what was there. */
    interface Watcher {
        void beforeChange(int handle);

        void created(int handle);
    }

    static final long DEADLINE_BYTES = Long.BYTES + Integer.BYTES;

    // A scan visits the stored keys first, so it meets one that moves into memory at least once. Its cursor is one of
    // these, with an ordinal or the index's cursor in the low 32 bits.
    private static final long AMONG_STORED = 1L << 32;
    private static final long IN_MEMORY = 2L << 32;

    private final Slabs slabs = new Slabs();
    private final Entries entries = new Entries(slabs);
    private final HashIndex index;
    private final DeadlineHeap deadlines = new DeadlineHeap(entries);
    private final ExpiryIndex memberDeadlines = new ExpiryIndex();
    private final ExpiryIndex localDeadlines = new ExpiryIndex();
    private @Nullable Watcher watcher;
    private @Nullable StoredKeys stored;

    KeyTable() {
        this(ThreadLocalRandom.current().nextLong());
    }

    KeyTable(long seed) {
        index = new HashIndex(entries, seed);
    }

    /** A table that starts with the keys of a file. */
    static KeyTable over(StoredKeys stored) {
        KeyTable table = new KeyTable();
        table.stored = stored;
        return table;
    }

    static int handleOfStored(int ordinal) {
        return ordinal == StoredKeys.NONE ? HashIndex.ABSENT : -2 - ordinal;
    }

    private static boolean isStored(int handle) {
        return handle < HashIndex.ABSENT;
    }

    private static int ordinalOf(int handle) {
        return -2 - handle;
    }

    private StoredKeys stored() {
        return requireNonNull(stored);
    }

    /** The stored keys as they are now, whatever changes later. */
    Iterator<StoredKey> frozenStoredKeys() {
        return stored == null ? Collections.emptyIterator() : stored.frozen();
    }

    int size() {
        return index.size() + (stored == null ? 0 : stored.size());
    }

    int sizeInMemory() {
        return index.size();
    }

    /** The deadlines of the keys in memory. */
    DeadlineHeap deadlines() {
        return deadlines;
    }

    int keysWithDeadlines() {
        return deadlines.size() + (stored == null ? 0 : stored.keysWithDeadlines());
    }

    long meanTimeLeft(long now) {
        if (stored == null || stored.keysWithDeadlines() == 0) {
            return deadlines.meanTimeLeft(now);
        }
        double share = (double) stored.keysWithDeadlines() / keysWithDeadlines();
        return (long) (share * Math.max(0, stored.index().meanDeadline() - (double) now)
                + (1 - share) * (double) deadlines.meanTimeLeft(now));
    }

    long deadlineOf(int handle) {
        return isStored(handle) ? stored().head(ordinalOf(handle)).deadline() : deadlines.deadlineOf(handle);
    }

    /** The key with the earliest deadline, if that has passed. */
    int firstDue(long now) {
        int inMemory = deadlines.firstDue(now);
        int inFile = stored == null ? HashIndex.ABSENT : handleOfStored(stored.firstDue(now));
        return inFile == HashIndex.ABSENT || (inMemory != HashIndex.ABSENT && deadlineOf(inMemory) < deadlineOf(inFile))
                ? inMemory
                : inFile;
    }

    /** The deadlines that a replica's own clients have set, for which no DEL will come from its primary. */
    ExpiryIndex localDeadlines() {
        return localDeadlines;
    }

    /** The keys whose members expire, each by its earliest such deadline. */
    ExpiryIndex memberDeadlines() {
        return memberDeadlines;
    }

    int find(Bytes key) {
        int handle = findInMemory(key);
        return handle == HashIndex.ABSENT && stored != null ? handleOfStored(stored.find(key)) : handle;
    }

    /** Unlike {@link #find}, this reads no file, and so cannot fail. */
    int findInMemory(Bytes key) {
        return index.size() == 0 ? HashIndex.ABSENT : index.find(index.hash(key), key);
    }

    /** Prefetches some keys into the processor's cache, which speeds up a {@link #find} that follows at once. */
    void prefetch(int count, IntFunction<Bytes> keys, boolean likelyPresent) {
        if (index.size() > 0) {
            index.prefetch(count, keys, likelyPresent);
        }
        if (stored != null) {
            stored.index().prefetch(count, keys);
        }
    }

    /**
     * Stores a new key in a table that has no {@link Watcher}. Returns its handle, or {@link HashIndex#ABSENT} if the
     * key exists.
     */
    int add(Bytes key, Value value, long deadline) {
        PackedValue packed = value.packed();
        if (packed != null && Entries.fits(packed)) {
            return add(key, packed, deadline);
        }
        return index.find(index.hash(key), key) == HashIndex.ABSENT
                ? put(HashIndex.ABSENT, key, value, deadline)
                : HashIndex.ABSENT;
    }

    int add(Bytes key, PackedValue value, long deadline) {
        if (!Entries.fits(value)) {
            return add(key, value.unpack(), deadline);
        }
        int hash = index.hash(key);
        if (index.find(hash, key) != HashIndex.ABSENT) {
            return HashIndex.ABSENT;
        }
        int handle = entries.create(key, value, deadline != Deadline.NONE);
        index.add(hash, handle);
        if (deadline != Deadline.NONE) {
            deadlines.set(handle, deadline);
        }
        return handle;
    }

    /** Stores a value under a key whose handle is what {@link #find} gave, and returns its handle now. */
    int put(int found, Bytes key, Value value, long deadline) {
        beforeChange(found);
        boolean expires = deadline != Deadline.NONE;
        if (found >= 0 && !expires) {
            deadlines.set(found, Deadline.NONE);
        }
        int handle = found >= 0 && entries.overwrite(found, key, value, expires)
                ? found
                : entries.create(key, value, expires);
        takeOver(found, handle, key);
        if (expires) {
            deadlines.set(handle, deadline);
        }
        trackMembers(key, value);
        return handle;
    }

    /** Makes a cell the key's, in place of whatever {@link #find} gave. */
    private void takeOver(int found, int handle, Bytes key) {
        if (found < 0) {
            index.add(index.hash(key), handle);
        } else if (found != handle) {
            index.replace(index.hash(key), found, handle);
            release(found);
        }
        if (isStored(found)) {
            stored().remove(ordinalOf(found));
        }
        if (watcher != null) {
            watcher.created(handle);
        }
    }

    /** Must be called before a key's value is changed in place. Returns the key's handle from then on. */
    int makeChangeable(int handle, Bytes key) {
        return isStored(handle) || (handle >= 0 && entries.holdsPackedCollection(handle))
                ? putAgain(handle, key, deadlineOf(handle))
                : handle;
    }

    /** The key may get another handle. */
    void setDeadline(int handle, Bytes key, long deadline) {
        if (isStored(handle)) {
            putAgain(handle, key, deadline);
            return;
        }
        beforeChange(handle);
        int roomy = handle;
        if (!entries.hasRoomForPlace(handle)) {
            roomy = entries.create(key, entries.packedValue(handle), true);
            entries.setAccess(roomy, entries.access(handle));
            takeOver(handle, roomy, key);
        }
        deadlines.set(roomy, deadline);
    }

    private int putAgain(int handle, Bytes key, long deadline) {
        int access = access(handle);
        int moved = put(handle, key, value(handle), deadline);
        setAccess(moved, access);
        return moved;
    }

    void watch(@Nullable Watcher watcher) {
        this.watcher = watcher;
    }

    /** Must be called before any change to a key's value in place. */
    void beforeChange(int handle) {
        if (watcher != null && handle >= 0) {
            watcher.beforeChange(handle);
        }
    }

    int pageCount() {
        return slabs.pageCount();
    }

    int[] handlesIn(int page) {
        return slabs.handlesIn(page);
    }

    private void trackMembers(Bytes key, Value value) {
        long earliest = value instanceof ExpiringMembers members ? members.earliestDeadline() : Deadline.NONE;
        memberDeadlines.set(key, earliest);
    }

    void remove(int handle, Bytes key) {
        if (isStored(handle)) {
            stored().remove(ordinalOf(handle));
            return;
        }
        beforeChange(handle);
        index.remove(index.hash(key), handle);
        memberDeadlines.set(key, Deadline.NONE);
        localDeadlines.set(key, Deadline.NONE);
        release(handle);
    }

    private void release(int handle) {
        deadlines.set(handle, Deadline.NONE);
        entries.free(handle);
    }

    Bytes key(int handle) {
        return isStored(handle) ? stored().head(ordinalOf(handle)).key() : entries.key(handle);
    }

    Value value(int handle) {
        return isStored(handle) ? stored().value(ordinalOf(handle)) : entries.value(handle);
    }

    /** The value, if it is a string that lies in its key's cell. It is good until any key next changes. */
    @Nullable
    Bytes stringInCell(int handle) {
        return isStored(handle) ? null : entries.packedString(handle);
    }

    /** Puts the decoded form of an opaque value in its place. That is no change to the key. */
    void keepDecoded(int handle, Value decoded) {
        if (isStored(handle)) {
            stored().keepDecoded(ordinalOf(handle), decoded);
        } else {
            slabs.attach(handle, decoded);
            entries.recount(handle, decoded);
        }
    }

    /** What TYPE answers. No value is decoded for it. */
    String typeName(int handle) {
        return isStored(handle) ? stored().head(ordinalOf(handle)).typeName() : entries.typeName(handle);
    }

    /** The value, if it is an object already, and need not be copied out or decoded. */
    @Nullable
    Value attachedValue(int handle) {
        return isStored(handle) ? null : entries.attachedValue(handle);
    }

    /** The value, if it is a collection with a member whose deadline has passed. */
    @Nullable
    ExpiringMembers withExpiredMembers(int handle, long now) {
        return Deadline.hasPassed(memberDeadlines.earliestDeadline(), now)
                        && attachedValue(handle) instanceof ExpiringMembers members
                        && Deadline.hasPassed(members.earliestDeadline(), now)
                ? members
                : null;
    }

    /** A key's LRU or LFU data, as {@link LruLfu} encodes it. */
    int access(int handle) {
        return isStored(handle) ? stored().access(ordinalOf(handle)) : entries.access(handle);
    }

    void setAccess(int handle, int access) {
        if (isStored(handle)) {
            stored().setAccess(ordinalOf(handle), access);
        } else {
            entries.setAccess(handle, access);
        }
    }

    long memoryUsage() {
        return entries.memoryUsage()
                + DEADLINE_BYTES * deadlines.size()
                + localDeadlines.memoryUsage()
                + (stored == null ? 0 : stored.memoryUsage());
    }

    /** For a stored key, what it would take in memory. */
    long memoryUsageOf(int handle) {
        return isStored(handle)
                ? Entries.memoryUsageFor(key(handle), value(handle), deadlineOf(handle) != Deadline.NONE)
                : entries.memoryUsageOf(handle);
    }

    /** The bytes of free cells in pages that are in use. */
    long fragmentation() {
        return slabs.freeBytes();
    }

    /** Moves the keys of one sparse page into the gaps of others. Returns how many, which is 0 if no page can be freed. */
    int emptySparsePage() {
        int[] handles = slabs.handlesOfSparsePage();
        for (int handle : handles) {
            beforeChange(handle);
            int hash = index.hash(entries.key(handle));
            int moved = slabs.copyToOtherPage(handle);
            index.replace(hash, handle, moved);
            deadlines.follow(moved);
            slabs.free(handle);
            if (watcher != null) {
                watcher.created(moved);
            }
        }
        return handles.length;
    }

    /** Must be called after any change to a stored collection. */
    void changed(int handle, Bytes key, Value value) {
        if (value instanceof ModuleValue decoded) {
            decoded.markChanged();
        }
        entries.recount(handle, value);
        trackMembers(key, value);
    }

    long scan(long cursor, long count, IntConsumer visitor) {
        if (stored == null) {
            return index.scan(cursor, count, visitor);
        }
        if (cursor < 0 || cursor >= IN_MEMORY) {
            long next = index.scan(cursor - IN_MEMORY, count, visitor);
            return next == 0 ? 0 : IN_MEMORY + next;
        }
        long left = count;
        int ordinal = stored.next((int) cursor & Integer.MAX_VALUE);
        for (; ordinal != StoredKeys.NONE && left > 0; ordinal = stored.next(ordinal + 1), left--) {
            visitor.accept(handleOfStored(ordinal));
        }
        return ordinal == StoredKeys.NONE ? scan(IN_MEMORY, Math.max(1, left), visitor) : AMONG_STORED + ordinal;
    }

    int random(RandomGenerator random) {
        return stored != null && stored.size() > 0 && random.nextInt(size()) < stored.size()
                ? handleOfStored(stored.random(random))
                : randomInMemory(random);
    }

    int randomInMemory(RandomGenerator random) {
        return index.random(random);
    }
}
