package dev.thaw.bytes;

import java.nio.LongBuffer;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A table of keys that keeps only a 64-bit hash of each, and perhaps a few numbers. The seed is new each time, so no
 * file can be made to collide. It grows one segment at a time, and so never needs twice its memory.
 */
public final class Fingerprints {
    private static final int SEGMENTS = 256;
    private static final int FEWEST_SLOTS = 16;
    private static final int MAX_KEYS_OF_ONE_SEGMENT = 1 << 16;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final int width;
    private final long[][] segments;
    private final int[] sizes;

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

    /** Returns false, and changes nothing, if the key is here already. */
    public boolean add(int db, Bytes key, long... numbers) {
        long print = printOf(db, key);
        int segment = segmentOf(print);
        if (sizes[segment] >= segments[segment].length / width / 4 * 3) {
            segments[segment] = doubled(segments[segment]);
        }
        long[] slots = segments[segment];
        int at = slotOf(slots, print);
        if (slots[at] != 0) {
            return false;
        }
        slots[at] = print;
        System.arraycopy(numbers, 0, slots, at + 1, numbers.length);
        sizes[segment]++;
        return true;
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

    private int slotOf(long[] slots, long print) {
        int at = (int) (((print >>> 32) * (slots.length / width)) >>> 32) * width;
        while (slots[at] != 0 && slots[at] != print) {
            at = at + width == slots.length ? 0 : at + width;
        }
        return at;
    }

    private long[] doubled(long[] slots) {
        long[] grown = new long[2 * slots.length];
        for (int at = 0; at < slots.length; at += width) {
            if (slots[at] != 0) {
                System.arraycopy(slots, at, grown, slotOf(grown, slots[at]), width);
            }
        }
        return grown;
    }
}
