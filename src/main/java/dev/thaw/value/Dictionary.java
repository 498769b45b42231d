package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The entries of a large collection: found by key, scanned by cursor, and packed densely for random choice. */
final class Dictionary implements HashIndex.Keys {
    private final Function<byte[], Bytes> keyOf;
    private final PagedEntries entries = new PagedEntries();
    private final HashIndex index;
    private long contentBytes;

    Dictionary(Function<byte[], Bytes> keyOf) {
        this.keyOf = keyOf;
        this.index = new HashIndex(this, ThreadLocalRandom.current().nextLong());
    }

    @Override
    public boolean matches(int handle, Bytes key) {
        return keyOf.apply(entries.get(handle)).equals(key);
    }

    @Override
    public int touch(int handle) {
        return entries.get(handle).length;
    }

    void prefetch(int count, IntFunction<Bytes> keys) {
        index.prefetch(count, keys, true);
    }

    int size() {
        return entries.size();
    }

    /**
     * The memory usage of the entries, with each one's array header and padding, its reference and its share of index
     * slots.
     */
    long memoryUsage() {
        return 256 + contentBytes + 40L * size();
    }

    byte[] at(int position) {
        return entries.get(position);
    }

    byte @Nullable [] get(Bytes key) {
        int handle = index.find(index.hash(key), key);
        return handle == HashIndex.ABSENT ? null : entries.get(handle);
    }

    /** Adds an entry or replaces the one with the same key. Returns whether it was added. */
    boolean put(byte[] entry) {
        return store(entry, true);
    }

    /** Adds an entry unless its key is here. Replacing an old one by its equal would only make work for the collector. */
    boolean add(byte[] entry) {
        return store(entry, false);
    }

    private boolean store(byte[] entry, boolean replaces) {
        Bytes key = keyOf.apply(entry);
        int hash = index.hash(key);
        int handle = index.find(hash, key);
        if (handle != HashIndex.ABSENT) {
            if (replaces) {
                contentBytes += entry.length - entries.set(handle, entry).length;
            }
            return false;
        }
        entries.ensureRoomForOne();
        index.add(hash, entries.size());
        entries.add(entry);
        contentBytes += entry.length;
        return true;
    }

    byte @Nullable [] remove(Bytes key) {
        int hash = index.hash(key);
        int handle = index.find(hash, key);
        if (handle == HashIndex.ABSENT) {
            return null;
        }
        index.remove(hash, handle);
        contentBytes -= entries.get(handle).length;
        byte[] last = entries.removeLast();
        if (handle == entries.size()) {
            return last;
        }
        index.replace(index.hash(keyOf.apply(last)), entries.size(), handle);
        return entries.set(handle, last);
    }

    void forEach(Consumer<byte[]> action) {
        for (int position = 0; position < size(); position++) {
            action.accept(entries.get(position));
        }
    }

    long scan(long cursor, long count, Consumer<byte[]> visitor) {
        return index.scan(cursor, count, handle -> visitor.accept(entries.get(handle)));
    }
}
