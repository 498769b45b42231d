package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.ExpiryIndex;
import dev.thaw.value.HashIndex;
import dev.thaw.value.Value;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one database, with no notion of the time. A key is found once and then named by its handle, which is
 * good until that key is next put or removed, or the table is defragmented.
 */
final class KeyTable {
    /** Hears of each change before it is made, so that a running save can take what was there. */
    interface Watcher {
        void beforeChange(int handle);

        void created(int handle);
    }

    static final long DEADLINE_BYTES = Long.BYTES + Integer.BYTES;

    private final Slabs slabs = new Slabs();
    private final Entries entries = new Entries(slabs);
    private final HashIndex index;
    private final DeadlineHeap deadlines = new DeadlineHeap(entries);
    private final ExpiryIndex memberDeadlines = new ExpiryIndex();
    private final ExpiryIndex localDeadlines = new ExpiryIndex();
    private @Nullable Watcher watcher;

    KeyTable() {
        this(ThreadLocalRandom.current().nextLong());
    }

    KeyTable(long seed) {
        index = new HashIndex(entries, seed);
    }

    int size() {
        return index.size();
    }

    DeadlineHeap deadlines() {
        return deadlines;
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
        return index.find(index.hash(key), key);
    }

    /** Prefetches some keys into the processor's cache, which speeds up a {@link #find} that follows at once. */
    void prefetch(int count, IntFunction<Bytes> keys, boolean likelyPresent) {
        index.prefetch(count, keys, likelyPresent);
    }

    /**
     * Stores a new key in a table that has no {@link Watcher}. Returns its handle, or {@link HashIndex#ABSENT} if the
     * key exists.
     */
    int add(Bytes key, Value value, long deadline) {
        int hash = index.hash(key);
        if (index.find(hash, key) != HashIndex.ABSENT) {
            return HashIndex.ABSENT;
        }
        int handle = entries.create(key, value);
        index.add(hash, handle);
        if (deadline != Deadline.NONE) {
            deadlines.set(handle, deadline);
        }
        if (value instanceof ExpiringMembers) {
            trackMembers(key, value);
        }
        return handle;
    }

    /** Stores a value under a key whose handle is what {@link #find} gave, and returns its handle now. */
    int put(int found, Bytes key, Value value, long deadline) {
        beforeChange(found);
        int handle = found;
        if (found == HashIndex.ABSENT) {
            handle = entries.create(key, value);
            index.add(index.hash(key), handle);
        } else if (!entries.overwrite(found, key, value)) {
            handle = entries.create(key, value);
            index.replace(index.hash(key), found, handle);
            release(found);
        }
        if (watcher != null) {
            watcher.created(handle);
        }
        deadlines.set(handle, deadline);
        trackMembers(key, value);
        return handle;
    }

    void watch(@Nullable Watcher watcher) {
        this.watcher = watcher;
    }

    /** Must be called before any change to a key's value or deadline, other than by {@link #put} and {@link #remove}. */
    void beforeChange(int handle) {
        if (watcher != null && handle != HashIndex.ABSENT) {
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
        return entries.key(handle);
    }

    Value value(int handle) {
        return entries.value(handle);
    }

    /** The value, unless it is a string that lies in the table itself and would have to be copied out. */
    @Nullable
    Value attachedValue(int handle) {
        return entries.attachedValue(handle);
    }

    /** The value, if it is a collection with a member whose deadline has passed. */
    @Nullable
    ExpiringMembers withExpiredMembers(int handle, long now) {
        return Deadline.hasPassed(memberDeadlines.earliestDeadline(), now)
                        && entries.attachedValue(handle) instanceof ExpiringMembers members
                        && Deadline.hasPassed(members.earliestDeadline(), now)
                ? members
                : null;
    }

    /** A key's LRU or LFU data, as {@link LruLfu} encodes it. */
    int access(int handle) {
        return entries.access(handle);
    }

    void setAccess(int handle, int access) {
        entries.setAccess(handle, access);
    }

    long memoryUsage() {
        return entries.memoryUsage() + DEADLINE_BYTES * deadlines.size() + localDeadlines.memoryUsage();
    }

    long memoryUsageOf(int handle) {
        return entries.memoryUsageOf(handle);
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
        entries.recount(handle, value);
        trackMembers(key, value);
    }

    long scan(long cursor, long count, IntConsumer visitor) {
        return index.scan(cursor, count, visitor);
    }

    int random(RandomGenerator random) {
        return index.random(random);
    }
}
