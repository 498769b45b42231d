package dev.thaw.module.cuckoo;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.Murmur;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One layer: buckets of one-byte fingerprints, with 0 for a free slot. The number of buckets is a power of two, so each
 * of a fingerprint's two buckets leads to the other, and evictions can be retraced.
 */
final class Table {
    static final int NONE = -1;

    private static final long MIXER = 0x5bd1e995;

    /** A fingerprint, and a number whose low bits give its first bucket. */
    record Tag(byte fingerprint, long hash) {
        static Tag of(Bytes item) {
            long hash = Murmur.hash64(item, 0);
            return new Tag((byte) (Long.remainderUnsigned(hash, 255) + 1), hash);
        }
    }

    /** The free slot that an insertion filled, after so many evictions. */
    record Placement(Table table, int slot, int evictions) {
        /** Valid only once all later insertions are undone. */
        void undo() {
            table.retrace(table.swap(slot, (byte) 0), slot / table.bucketSize, evictions);
        }
    }

    final byte[] slots;
    final int buckets;
    private final int bucketSize;

    Table(byte[] slots, int bucketSize) {
        this.slots = slots;
        this.bucketSize = bucketSize;
        this.buckets = slots.length / bucketSize;
        require(
                slots.length % bucketSize == 0 && Integer.bitCount(buckets) == 1,
                "a layer's buckets are not a power of two");
    }

    /** Counts twice where both buckets are the same one, as RedisBloom does. */
    int count(Tag tag) {
        return countIn(firstBucket(tag), tag.fingerprint()) + countIn(secondBucket(tag), tag.fingerprint());
    }

    boolean remove(Tag tag) {
        return replace(tag, tag.fingerprint(), (byte) 0) != NONE;
    }

    /** Takes a free slot of either bucket, and returns it or {@link #NONE}. */
    int place(Tag tag) {
        return replace(tag, (byte) 0, tag.fingerprint());
    }

    /** Moves other fingerprints out of the way. If that takes too many moves, all are put back. */
    Optional<Placement> placeByEviction(Tag tag, int maxEvictions) {
        byte carried = tag.fingerprint();
        int bucket = firstBucket(tag);
        for (int round = 0; round < maxEvictions; round++) {
            carried = swap(victim(bucket, round), carried);
            bucket = otherBucket(bucket, carried);
            int free = find(bucket, (byte) 0);
            if (free != NONE) {
                slots[free] = carried;
                return Optional.of(new Placement(this, free, round + 1));
            }
        }
        retrace(carried, bucket, maxEvictions);
        return Optional.empty();
    }

    /** Moves what fits to free slots of other tables, earliest first, and counts what has moved. */
    int drainInto(List<Table> older) {
        int moved = 0;
        for (int slot = 0; slot < slots.length; slot++) {
            for (int i = 0; slots[slot] != 0 && i < older.size(); i++) {
                if (older.get(i).place(new Tag(slots[slot], slot / bucketSize)) != NONE) {
                    slots[slot] = 0;
                    moved++;
                }
            }
        }
        return moved;
    }

    boolean isEmpty() {
        return IntStream.range(0, slots.length).allMatch(slot -> slots[slot] == 0);
    }

    private void retrace(byte lastEvicted, int lastBucket, int evictions) {
        byte carried = lastEvicted;
        int bucket = lastBucket;
        for (int round = evictions - 1; round >= 0; round--) {
            bucket = otherBucket(bucket, carried);
            carried = swap(victim(bucket, round), carried);
        }
    }

    private int replace(Tag tag, byte wanted, byte replacement) {
        int slot = find(firstBucket(tag), wanted);
        if (slot == NONE) {
            slot = find(secondBucket(tag), wanted);
        }
        if (slot != NONE) {
            slots[slot] = replacement;
        }
        return slot;
    }

    private int find(int bucket, byte wanted) {
        for (int slot = bucket * bucketSize; slot < (bucket + 1) * bucketSize; slot++) {
            if (slots[slot] == wanted) {
                return slot;
            }
        }
        return NONE;
    }

    private int countIn(int bucket, byte fingerprint) {
        int count = 0;
        for (int slot = bucket * bucketSize; slot < (bucket + 1) * bucketSize; slot++) {
            count += slots[slot] == fingerprint ? 1 : 0;
        }
        return count;
    }

    private byte swap(int slot, byte fingerprint) {
        byte old = slots[slot];
        slots[slot] = fingerprint;
        return old;
    }

    private int victim(int bucket, int round) {
        return bucket * bucketSize + round % bucketSize;
    }

    private int firstBucket(Tag tag) {
        return (int) tag.hash() & (buckets - 1);
    }

    private int secondBucket(Tag tag) {
        return otherBucket(firstBucket(tag), tag.fingerprint());
    }

    private int otherBucket(int bucket, byte fingerprint) {
        return (bucket ^ (int) (Byte.toUnsignedLong(fingerprint) * MIXER)) & (buckets - 1);
    }
}
