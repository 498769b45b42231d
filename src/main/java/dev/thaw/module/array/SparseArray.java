package dev.thaw.module.array;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The value of an array key. Every index, length and cursor is an unsigned 64-bit number. */
final class SparseArray extends ModuleValue {
    static final String TYPE_NAME = "array";
    /** A tree entry, its boxed index, and the headers of an item. */
    static final int BYTES_PER_ITEM = 112;

    private NavigableMap<Long, Bytes> items = new TreeMap<>(Long::compareUnsigned);
    private long contentBytes;
    private long cursor;

    int count() {
        return items.size();
    }

    /** One more than the highest index in use. */
    long length() {
        return items.isEmpty() ? 0 : items.lastKey() + 1;
    }

    /** Where the next insertion goes: one past the last. It is {@link Indexes#END} once no index is left. */
    long cursor() {
        return cursor;
    }

    void seek(long index) {
        cursor = index;
    }

    Optional<Bytes> get(long index) {
        return Optional.ofNullable(items.get(index));
    }

    /** A view that must not be changed. It runs backwards if the range does. */
    NavigableMap<Long, Bytes> in(Indexes.Range range) {
        NavigableMap<Long, Bytes> ascending = items.subMap(range.low(), true, range.high(), true);
        return range.isBackwards() ? ascending.descendingMap() : ascending;
    }

    /** A view that must not be changed. */
    NavigableMap<Long, Bytes> all() {
        return items;
    }

    void set(long index, Bytes item) {
        Bytes old = items.put(index, item.compact());
        contentBytes += item.length() - (old == null ? 0 : old.length());
    }

    void delete(Indexes.Range range) {
        for (Iterator<Bytes> doomed = in(range).values().iterator(); doomed.hasNext(); ) {
            int length = doomed.next().length();
            doomed.remove();
            contentBytes -= length;
        }
    }

    /** The index before this one, in a ring as long as the array. */
    long before(long index) {
        return (index == 0 ? length() : index) - 1;
    }

    /**
     * Prepares to be written as a ring of this size. One that shrinks, or that grows after it has wrapped, keeps the
     * latest items that fit, back to the first gap, and moves them to the front with the oldest first.
     */
    void fitToRing(long size, MemoryBudget budget) {
        long length = length();
        int growth = Long.compareUnsigned(size, length);
        boolean hasWrapped = cursor != 0 && Long.compareUnsigned(cursor, length) < 0;
        if (growth == 0 || (growth > 0 && !hasWrapped)) {
            return;
        }
        long room = Math.min(size, count());
        budget.reserve(room * BYTES_PER_ITEM);
        Deque<Bytes> kept = new ArrayDeque<>();
        long index = Long.remainderUnsigned(before(cursor), length);
        for (; kept.size() < room && items.containsKey(index); index = before(index)) {
            kept.addFirst(get(index).orElseThrow());
        }
        SparseArray fitted = new SparseArray();
        kept.forEach(item -> fitted.set(fitted.length(), item));
        long next = fitted.length();
        items = fitted.items;
        contentBytes = fitted.contentBytes;
        cursor = next;
    }

    @Override
    public String typeName() {
        return TYPE_NAME;
    }

    @Override
    public String encoding() {
        return "sliced-array";
    }

    @Override
    public boolean isEmptyCollection() {
        return items.isEmpty();
    }

    @Override
    protected StoredForm encode() {
        return ArrayEncoding.write(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return (items.size() + 1L) * BYTES_PER_ITEM + contentBytes;
    }
}
