package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Arrays;
import java.util.NoSuchElementException;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Finds a handle, any non-negative int, by the bytes that it stands for. It backs the key table and every large
 * collection.
 *
 * <p>The top bits of a hash choose a segment, and the next bits a slot in it. A full segment splits alone, so no insert
 * moves more than a few thousand slots. Slots lie in the order of their hashes, so a scan's cursor is simply the lowest
 * hash not yet visited, and it holds whatever grows or shrinks meanwhile.
 */
public final class HashIndex {
    public static final int ABSENT = -1;

    /** Where the bytes behind the handles are kept. */
    public interface Keys {
        boolean matches(int handle, Bytes key);

        /** Prefetches a handle's key by reading any part of it, if that is cheap. The result means nothing. */
        default int touch(int handle) {
            return 0;
        }
    }

    private static final int MIN_SLOTS = 8;
    private static final int MAX_SLOTS = 4096;
    private static final int SLOTS_PER_LINE = 8;
    private static final long HASH_SPACE = 1L << 32;

    private final Keys keys;
    private final long seed;
    private Segment[] directory = {new Segment(0, MIN_SLOTS)};
    private int directoryDepth;
    private int size;

    @SuppressWarnings("unused") // Stored only so that the reads of a prefetch are not optimised away.
    private long prefetched;

    /**
     * Each index needs its own seed. Otherwise, filling one index in the order of another would crowd the keys into a
     * few slots.
     */
    public HashIndex(Keys keys, long seed) {
        this.keys = keys;
        this.seed = seed;
    }

    public int size() {
        return size;
    }

    public int hash(Bytes key) {
        return key.hash(seed);
    }

    public int find(int hash, Bytes key) {
        Segment segment = segmentOf(hash);
        long[] slots = segment.slots;
        for (int at = segment.home(hash); slots[at] != 0; at = segment.after(at)) {
            if (hashIn(slots[at]) == hash && keys.matches(handleIn(slots[at]), key)) {
                return handleIn(slots[at]);
            }
        }
        return ABSENT;
    }

    /**
     * Brings the slots for some keys into the processor's cache. Misses that do not depend on one another overlap, so
     * this and then the lookups is several times faster than the lookups alone.
     */
    public void prefetch(int count, IntFunction<Bytes> wanted, boolean arePresent) {
        int[] hashes = new int[count];
        for (int i = 0; i < count; i++) {
            hashes[i] = hash(wanted.apply(i));
        }
        long sum = 0;
        for (int hash : hashes) {
            Segment segment = segmentOf(hash);
            int home = segment.home(hash);
            // The probe for a key that is absent often runs on into the next cache line.
            sum += segment.slots[home] + (arePresent ? 0 : segment.slots[segment.after(home + SLOTS_PER_LINE - 1)]);
        }
        prefetched = sum + (arePresent ? touchKeys(hashes) : 0);
    }

    // The probes come first and apart, since each branch that they mispredict would end the overlap of the misses.
    private long touchKeys(int[] hashes) {
        int[] handles = new int[hashes.length];
        int found = 0;
        for (int hash : hashes) {
            Segment segment = segmentOf(hash);
            int at = segment.home(hash);
            while (segment.slots[at] != 0 && hashIn(segment.slots[at]) != hash) {
                at = segment.after(at);
            }
            if (segment.slots[at] != 0) {
                handles[found++] = handleIn(segment.slots[at]);
            }
        }
        long sum = 0;
        for (int i = 0; i < found; i++) {
            sum += keys.touch(handles[i]);
        }
        return sum;
    }

    /** Adds a handle whose key is not here yet. */
    public void add(int hash, int handle) {
        Segment segment = segmentOf(hash);
        if (segment.size >= segment.capacity / 4 * 3) {
            if (segment.slots.length < MAX_SLOTS) {
                segment.resize(segment.slots.length * 2);
            } else {
                split(segment, hash);
            }
        }
        segmentOf(hash).add(slot(hash, handle));
        size++;
    }

    public void replace(int hash, int oldHandle, int newHandle) {
        Segment segment = segmentOf(hash);
        segment.slots[segment.positionOf(slot(hash, oldHandle))] = slot(hash, newHandle);
    }

    public void remove(int hash, int handle) {
        Segment segment = segmentOf(hash);
        if (segment.capacity > MIN_SLOTS && segment.size <= segment.capacity / 8) {
            segment.resize(segment.capacity / 2);
        }
        segment.removeAt(segment.positionOf(slot(hash, handle)));
        size--;
    }

    /**
     * Visits about {@code count} handles, starting at a cursor, and returns the next cursor: 0 once all have been seen.
     * The visitor must not change the index.
     */
    public long scan(long cursor, long count, IntConsumer visitor) {
        long from = cursor < 0 ? HASH_SPACE : cursor;
        long visited = 0;
        while (from < HASH_SPACE && visited < count) {
            Segment segment = segmentOf((int) from);
            long hashesPerSlot = Math.max(1, (HASH_SPACE >>> segment.depth) / segment.slots.length);
            long to = (from | (hashesPerSlot - 1)) + 1;
            for (int at = segment.home((int) from); segment.slots[at] != 0; at = segment.after(at)) {
                long hash = segment.slots[at] >>> 32;
                if (hash >= from && hash < to) {
                    visitor.accept(handleIn(segment.slots[at]));
                    visited++;
                }
            }
            from = to;
        }
        return from < HASH_SPACE ? from : 0;
    }

    /** Any handle, each about as likely as the next. */
    public int random(RandomGenerator random) {
        while (size > 0) {
            int hash = random.nextInt();
            Segment segment = segmentOf(hash);
            long slot = segment.slots[segment.home(hash)];
            if (slot != 0) {
                return handleIn(slot);
            }
        }
        return ABSENT;
    }

    private Segment segmentOf(int hash) {
        return directory[topBits(hash, directoryDepth)];
    }

    private void split(Segment lower, int hash) {
        if (lower.depth == directoryDepth) {
            Segment[] doubled = new Segment[directory.length * 2];
            Segment[] halved = directory;
            Arrays.setAll(doubled, i -> halved[i / 2]);
            directory = doubled;
            directoryDepth++;
        }
        int span = 1 << (directoryDepth - lower.depth);
        int start = topBits(hash, lower.depth) * span;
        Segment upper = new Segment(lower.depth + 1, MAX_SLOTS);

        // The lower half of the split keeps the segment's array, which has usually reached the old generation and would
        // be garbage there.
        long[] slots = lower.slots.clone();
        Arrays.fill(directory, start + span / 2, start + span, upper);
        Arrays.fill(lower.slots, 0);
        lower.size = 0;
        lower.depth++;
        for (long slot : slots) {
            if (slot != 0) {
                segmentOf(hashIn(slot)).add(slot);
            }
        }
    }

    private static int topBits(int hash, int bits) {
        return (int) (Integer.toUnsignedLong(hash) >>> (32 - bits));
    }

    // hash (32 bits) | handle + 1 (32 bits), so that an empty slot is 0
    private static long slot(int hash, int handle) {
        return ((long) hash << 32) | (handle + 1L);
    }

    private static int hashIn(long slot) {
        return (int) (slot >>> 32);
    }

    private static int handleIn(long slot) {
        return (int) slot - 1;
    }

    /** Linear probing over the hashes that share their first {@code depth} bits. */
    private static final class Segment {
        int depth;
        long[] slots;
        int capacity; // The length of the array, which lies a cache miss further away.
        int size;

        Segment(int depth, int capacity) {
            this.depth = depth;
            this.slots = new long[capacity];
            this.capacity = capacity;
        }

        int home(int hash) {
            return (int) ((Integer.toUnsignedLong(hash << depth) * capacity) >>> 32);
        }

        int after(int position) {
            return (position + 1) & (capacity - 1);
        }

        int positionOf(long slot) {
            for (int at = home(hashIn(slot)); slots[at] != 0; at = after(at)) {
                if (slots[at] == slot) {
                    return at;
                }
            }
            throw new NoSuchElementException("The handle is not in the index.");
        }

        void add(long slot) {
            int at = home(hashIn(slot));
            while (slots[at] != 0) {
                at = after(at);
            }
            slots[at] = slot;
            size++;
        }

        // Empties a slot. Later slots of its run move up where they may, so that no probe stops early at the gap.
        void removeAt(int position) {
            int mask = slots.length - 1;
            int gap = position;
            for (int at = after(gap); slots[at] != 0; at = after(at)) {
                if (((at - home(hashIn(slots[at]))) & mask) >= ((at - gap) & mask)) {
                    slots[gap] = slots[at];
                    gap = at;
                }
            }
            slots[gap] = 0;
            size--;
        }

        void resize(int newCapacity) {
            long[] old = slots;
            slots = new long[newCapacity];
            capacity = newCapacity;
            size = 0;
            for (long slot : old) {
                if (slot != 0) {
                    add(slot);
                }
            }
        }
    }
}
