package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.inplace.KeyIndex;
import dev.thaw.inplace.StoredKey;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.rdb.RecordHead;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashIndex;
import dev.thaw.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one database that still lie untouched in a file: those of a {@link KeyIndex}, less those that have been
 * deleted or brought into memory. They go by their ordinals.
 */
final class StoredKeys {
    static final int NONE = -1;

    // LRU and LFU data is kept for the keys that were used last, each in one of so many places.
    private static final int REMEMBERED_USES = 1 << 14;

    private static final int RANDOM_TRIES = 1000;

    private final KeyIndex index;
    private final ValueCache cache;
    private final ToIntFunction<RecordHead> initialAccess;
    private final BitSet gone;
    private final long[] uses; // ordinal + 1 | access
    private @Nullable DeadlineHeap groups;
    private @Nullable StoredKey last;
    private int size;
    private int deadlines;

    StoredKeys(KeyIndex index, ValueCache cache, ToIntFunction<RecordHead> initialAccess) {
        this.index = index;
        this.cache = cache;
        this.initialAccess = initialAccess;
        this.gone = index.vacantOrdinals();
        this.uses = new long[Math.min(REMEMBERED_USES, 2 * Integer.highestOneBit(index.ordinalLimit()))];
        this.size = index.size();
        this.deadlines = index.keysWithDeadlines();
    }

    int size() {
        return size;
    }

    int keysWithDeadlines() {
        return deadlines;
    }

    KeyIndex index() {
        return index;
    }

    int find(Bytes key) {
        StoredKey found = index.find(key, gone);
        last = found;
        return found == null ? NONE : found.ordinal();
    }

    RecordHead head(int ordinal) {
        return at(ordinal).head();
    }

    /** A key's value, which must not be changed while the key is here. */
    Value value(int ordinal) {
        return cache.get(this, at(ordinal));
    }

    void keepDecoded(int ordinal, Value decoded) {
        cache.remove(this, ordinal);
        cache.put(this, ordinal, decoded);
    }

    void remove(int ordinal) {
        deadlines -= head(ordinal).deadline() == Deadline.NONE ? 0 : 1;
        gone.set(ordinal);
        size--;
        cache.remove(this, ordinal);
    }

    int access(int ordinal) {
        long use = uses[ordinal & (uses.length - 1)];
        return use >>> 32 == ordinal + 1L ? (int) use : initialAccess.applyAsInt(head(ordinal));
    }

    void setAccess(int ordinal, int access) {
        uses[ordinal & (uses.length - 1)] = ((ordinal + 1L) << 32) | Integer.toUnsignedLong(access);
    }

    /** The first key from an ordinal on. */
    int next(int from) {
        int ordinal = gone.nextClearBit(from);
        return ordinal < index.ordinalLimit() ? ordinal : NONE;
    }

    /** Any key. There must be one. */
    int random(RandomGenerator random) {
        int ordinal = NONE;
        for (int tries = 0; tries < RANDOM_TRIES; tries++) {
            ordinal = random.nextInt(index.ordinalLimit());
            if (!gone.get(ordinal)) {
                return ordinal;
            }
        }
        return next(next(ordinal) == NONE ? 0 : ordinal);
    }

    /** The keys that are here now, in the order of the file. Later changes do not show. */
    Iterator<StoredKey> frozen() {
        BitSet absent = (BitSet) gone.clone();
        return IntStream.iterate(
                        absent.nextClearBit(0),
                        ordinal -> ordinal < index.ordinalLimit(),
                        ordinal -> absent.nextClearBit(ordinal + 1))
                .mapToObj(index::at)
                .iterator();
    }

    /** The key with the earliest deadline, if that has passed. */
    int firstDue(long now) {
        if (!Deadline.hasPassed(index.earliestDeadline(), now)) {
            return NONE;
        }
        DeadlineHeap heap = groups();
        for (int group = heap.firstDue(now); group != HashIndex.ABSENT; group = heap.firstDue(now)) {
            int earliest = earliestIn(group);
            long deadline = earliest == NONE ? Deadline.NONE : head(earliest).deadline();
            if (deadline == heap.deadlineOf(group)) {
                return earliest;
            }
            heap.set(group, deadline);
        }
        return NONE;
    }

    long memoryUsage() {
        return index.memoryUsage();
    }

    // A key that cannot be read is left to the commands that ask for it, which report that.
    private int earliestIn(int group) {
        int earliest = NONE;
        long deadline = Deadline.NONE;
        int end = Math.min(index.ordinalLimit(), (group + 1) * KeyIndex.GROUP);
        for (int ordinal = group * KeyIndex.GROUP; ordinal < end; ordinal++) {
            try {
                if (!gone.get(ordinal)
                        && Deadline.earlier(deadline, head(ordinal).deadline()) != deadline) {
                    earliest = ordinal;
                    deadline = head(ordinal).deadline();
                }
            } catch (UnreadableKeyException unreadable) {
                return NONE;
            }
        }
        return earliest;
    }

    private DeadlineHeap groups() {
        if (groups == null) {
            int[] places = new int[(index.ordinalLimit() + KeyIndex.GROUP - 1) / KeyIndex.GROUP];
            Arrays.fill(places, DeadlineHeap.NOWHERE);
            DeadlineHeap heap = new DeadlineHeap(new GroupPlaces(places));
            for (int group = 0; group < places.length; group++) {
                heap.set(group, index.earliestDeadlineIn(group));
            }
            groups = heap;
        }
        return groups;
    }

    private StoredKey at(int ordinal) {
        if (last == null || last.ordinal() != ordinal) {
            last = index.at(ordinal);
        }
        return last;
    }

    private static final class GroupPlaces implements DeadlineHeap.Places {
        private final int[] places;

        GroupPlaces(int[] places) {
            this.places = places;
        }

        @Override
        public int placeOf(int group) {
            return places[group];
        }

        @Override
        public void setPlace(int group, int place) {
            places[group] = place;
        }
    }
}
