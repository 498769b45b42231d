package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.inplace.StoredKey;
import dev.thaw.value.HashIndex;
import dev.thaw.value.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.PrimitiveIterator;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The keys as they were at one instant, given out one by one while commands go on. Nothing is copied: a key that is
 * about to change before its turn goes to the listener at once. A database that is flushed or swapped leaves its table
 * with the view. There may be only one view at a time.
 */
public final class PointInTimeView implements AutoCloseable {
    public record Item(int db, Bytes key, Value value, long deadline) {}

    public record StoredItem(int db, StoredKey key) {
        public Item decoded() {
            return new Item(db, key.head().key(), key.decode(), key.head().deadline());
        }
    }

    public interface Listener {
        /** Takes a key out of turn, because it is about to change. The value is good only until this returns. */
        void takeEarly(Item item);

        /** Finishes with the value that {@link #next} last gave, because it is about to change. */
        void finishCurrent();
    }

    private final Listener listener;
    private final Queue<Walk> walks = new ArrayDeque<>();

    PointInTimeView(Collection<Database> databases, Listener listener) {
        this.listener = listener;
        databases.forEach(db -> walks.add(new Walk(db.index(), db.table())));
    }

    /** The next key if it still lies in a file, from which it can be copied. If not, {@link #next} goes on. */
    public @Nullable StoredItem nextStored() {
        while (!walks.isEmpty() && walks.element().isOver()) {
            walks.remove().table.watch(null);
        }
        Walk walk = walks.peek();
        return walk != null && walk.stored.hasNext() ? new StoredItem(walk.db, walk.stored.next()) : null;
    }

    /** The next key that the listener has not had, or null at the end. */
    public @Nullable Item next() {
        while (!walks.isEmpty()) {
            Item item = walks.element().next();
            if (item != null) {
                return item;
            }
            walks.remove().table.watch(null);
        }
        return null;
    }

    @Override
    public void close() {
        walks.forEach(walk -> walk.table.watch(null));
        walks.clear();
    }

    /** Goes through one table in the order of its file, and then of its memory. */
    private final class Walk implements KeyTable.Watcher {
        private final int db;
        private final KeyTable table;
        private final int pageCount;
        private final Iterator<StoredKey> stored;

        // The handles that have been given out, or that came into use after the view was taken.
        private final BitSet settled = new BitSet();

        private int nextPage;
        private PrimitiveIterator.OfInt handles = IntStream.empty().iterator();
        private int upcoming = HashIndex.ABSENT;
        private int current = HashIndex.ABSENT;

        Walk(int db, KeyTable table) {
            this.db = db;
            this.table = table;
            this.pageCount = table.pageCount();
            this.stored = table.frozenStoredKeys();
            table.watch(this);
        }

        @Nullable
        Item next() {
            if (stored.hasNext()) {
                return new StoredItem(db, stored.next()).decoded();
            }
            if (!hasNextInMemory()) {
                return null;
            }
            current = upcoming;
            return settle(current);
        }

        boolean isOver() {
            return !stored.hasNext() && !hasNextInMemory();
        }

        private boolean hasNextInMemory() {
            while (upcoming == HashIndex.ABSENT || settled.get(upcoming)) {
                while (!handles.hasNext() && nextPage < pageCount) {
                    handles = Arrays.stream(table.handlesIn(nextPage++)).iterator();
                }
                if (!handles.hasNext()) {
                    return false;
                }
                upcoming = handles.nextInt();
            }
            return true;
        }

        @Override
        public void beforeChange(int handle) {
            if (handle == current) {
                listener.finishCurrent();
            } else if (!settled.get(handle)) {
                listener.takeEarly(settle(handle));
            }
        }

        @Override
        public void created(int handle) {
            settled.set(handle);
        }

        private Item settle(int handle) {
            settled.set(handle);
            return new Item(db, table.key(handle), table.value(handle), table.deadlineOf(handle));
        }
    }
}
