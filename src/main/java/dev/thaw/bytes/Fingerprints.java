package dev.thaw.bytes;

import java.nio.LongBuffer;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * A table of keys that keeps only a 64-bit hash of each, and perhaps a few numbers. The seed is new each time, so no
 * file can be made to collide. It grows one segment at a time, and so never needs twice its memory.
 */
public final class Fingerprints {
    private static final int SEGMENTS = 256;
    private static final int KEYS_PER_PREFETCH = 128;
    private static final int FEWEST_SLOTS = 16;
    private static final int MAX_KEYS_OF_ONE_SEGMENT = 1 << 16;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final int width;
    private final long[][] segments;
    private final int[] sizes;

    @SuppressWarnings("unused") // Stored only so that the reads of a prefetch are not optimised away.
    private long prefetched;

    /** @param numbers how many to keep for each key */
    public Fingerprints(int numbers) {
        this(numbers, SEGMENTS, FEWEST_SLOTS);
    }

    private Fingerprints(int numbers, int segmentCount, int slots) {
        width = 1 + numbers;
        segments = new long[segmentCount][slots * width];
        sizes = new int[segmentCount];
    }

    /** A table with no numbers, which costs little if the keys are few. A count that is wrong costs at most 1 MB. */
    public static Fingerprints expecting(long keys) {
        return keys > MAX_KEYS_OF_ONE_SEGMENT
                ? new Fingerprints(0)
                : new Fingerprints(0, 1, (int) Math.max(FEWEST_SLOTS, 2 * keys));
    }

    /** Makes room for about so many keys in all, which saves moving them again and again as the table grows. */
    public void reserve(int keys) {
        int slots = keys / segments.length / 3 * 5;
        for (int i = 0; i < segments.length; i++) {
            if (segments[i].length < slots * width) {
                segments[i] = resized(segments[i], slots * width);
            }
        }
    }

    /** Returns false, and changes nothing, if the key is here already. */
    public boolean add(int db, Bytes key, long... numbers) {
        long print = printOf(db, key);
        int at = claimSlot(print);
        if (at >= 0) {
            System.arraycopy(numbers, 0, segments[segmentOf(print)], at + 1, numbers.length);
        }
        return at >= 0;
    }

    /**
     * Adds keys up to the first that is here already, and returns how many. That is faster than one by one, since their
     * cache misses overlap.
     */
    public int addAll(int count, IntUnaryOperator databases, IntFunction<Bytes> keys) {
        long[] prints = new long[Math.min(count, KEYS_PER_PREFETCH)];
        for (int first = 0; first < count; first += prints.length) {
            int group = Math.min(prints.length, count - first);
            for (int i = 0; i < group; i++) {
                prints[i] = printOf(databases.applyAsInt(first + i), keys.apply(first + i));
            }
            prefetch(prints, group);
            for (int i = 0; i < group; i++) {
                if (claimSlot(prints[i]) < 0) {
                    return first + i;
                }
            }
        }
        return count;
    }

    public boolean contains(int db, Bytes key) {
        long print = printOf(db, key);
        long[] slots = segments[segmentOf(print)];
        return slots[slotOf(slots, print)] != 0;
    }

    /** A window on the numbers of a key, through which they can be changed. */
    public Optional<LongBuffer> find(int db, Bytes key) {
        long print = printOf(db, key);
        long[] slots = segments[segmentOf(print)];
        int at = slotOf(slots, print);
        return slots[at] == 0
                ? Optional.empty()
                : Optional.of(LongBuffer.wrap(slots).slice(at + 1, width - 1));
    }

    // A key's fingerprint. It is never 0, which marks an empty slot.
    private long printOf(int db, Bytes key) {
        long print = key.fingerprint(seed + db);
        return print == 0 ? 1 : print;
    }

    private int segmentOf(long print) {
        return (int) print & (segments.length - 1);
    }

    private void prefetch(long[] prints, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long[] slots = segments[segmentOf(prints[i])];
            int home = homeOf(slots, prints[i]);
            // A probe often runs on into the next cache line.
            sum += slots[home] + slots[Math.min(home + 6, slots.length - 1)];
        }
        prefetched = sum;
    }

    /** Puts a fingerprint in its segment and returns where, or -1 if it is there already. */
    private int claimSlot(long print) {
        int segment = segmentOf(print);
        if (4L * sizes[segment] * width >= 3L * segments[segment].length) {
            segments[segment] = resized(segments[segment], 2 * segments[segment].length);
        }
        long[] slots = segments[segment];
        int at = slotOf(slots, print);
        if (slots[at] != 0) {
            return -1;
        }
        slots[at] = print;
        sizes[segment]++;
        return at;
    }

    private int homeOf(long[] slots, long print) {
        int at = (int) (((print >>> 32) * slots.length) >>> 32);
        return width == 1 ? at : at - at % width;
    }

    private int slotOf(long[] slots, long print) {
        int at = homeOf(slots, print);
        while (slots[at] != 0 && slots[at] != print) {
            at = at + width == slots.length ? 0 : at + width;
        }
        return at;
    }

    private long[] resized(long[] slots, int length) {
        long[] grown = new long[length];
        for (int at = 0; at < slots.length; at += width) {
            if (slots[at] != 0) {
                int to = slotOf(grown, slots[at]);
                grown[to] = slots[at];
                if (width > 1) {
                    System.arraycopy(slots, at + 1, grown, to + 1, width - 1);
                }
            }
        }
        return grown;
    }
}
