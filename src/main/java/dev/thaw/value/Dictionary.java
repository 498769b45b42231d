package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entries of a large collection: found by key, scanned by cursor, and packed densely for random choice. */
final class Dictionary<E> {
    private final Function<E, Bytes> keyOf;
    private final List<E> entries = new ArrayList<>();
    private final HashIndex index;

    Dictionary(Function<E, Bytes> keyOf) {
        this.keyOf = keyOf;
        this.index = new HashIndex(
                (handle, key) -> keyOf.apply(entries.get(handle)).equals(key),
                ThreadLocalRandom.current().nextLong());
    }

    int size() {
        return entries.size();
    }

    E at(int position) {
        return entries.get(position);
    }

    @Nullable
    E get(Bytes key) {
        int handle = index.find(index.hash(key), key);
        return handle == HashIndex.ABSENT ? null : entries.get(handle);
    }

    /** Adds an entry or replaces the one with the same key. Returns whether it was added. */
    boolean put(E entry) {
        Bytes key = keyOf.apply(entry);
        int hash = index.hash(key);
        int handle = index.find(hash, key);
        if (handle != HashIndex.ABSENT) {
            entries.set(handle, entry);
            return false;
        }
        entries.add(entry);
        index.add(hash, entries.size() - 1);
        return true;
    }

    @Nullable
    E remove(Bytes key) {
        int hash = index.hash(key);
        int handle = index.find(hash, key);
        if (handle == HashIndex.ABSENT) {
            return null;
        }
        index.remove(hash, handle);
        E last = entries.remove(entries.size() - 1);
        if (handle == entries.size()) {
            return last;
        }
        index.replace(index.hash(keyOf.apply(last)), entries.size(), handle);
        return entries.set(handle, last);
    }

    void forEach(Consumer<E> action) {
        entries.forEach(action);
    }

    long scan(long cursor, long count, Consumer<E> visitor) {
        return index.scan(cursor, count, handle -> visitor.accept(entries.get(handle)));
    }
}
