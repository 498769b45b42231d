package dev.thaw.inplace;

import dev.thaw.rdb.RecordHead;
import dev.thaw.value.Deadline;
import java.util.Arrays;

/**
 * Where some keys of one database lie in one file, in the file's order. Each takes three ints, and none of its bytes:
 *
 * <pre>
 * offset (40 bits) | bits of the key's hash (8) | hash of the whole head (15) | has trailing fields (1) | checksum of the value (32)
 * </pre>
 */
final class ReferencePage {
    static final int BITS = 12;
    static final int CAPACITY = 1 << BITS;
    static final long MAX_OFFSET = (1L << 40) - 1;

    /** The earliest deadline is kept for each group of so many keys. */
    static final int GROUP = 16;

    private static final int WIDTH = 3;
    private static final int HEAD_MASK = 0xFFFFFE;
    private static final int KEY_MASK = 0xFF0000;
    private static final long[] NO_DEADLINES = {};

    private final RecordFile file;
    private int[] references;
    private int[] hashes; // Only until the index has been built.
    private long[] earliest = NO_DEADLINES;
    private int size;

    ReferencePage(RecordFile file, int capacity) {
        this.file = file;
        this.references = new int[WIDTH * capacity];
        this.hashes = new int[capacity];
    }

    /** The part of a key's fingerprint that places it in the index. */
    static int hashOf(long fingerprint) {
        return (int) (fingerprint >>> 32);
    }

    RecordFile file() {
        return file;
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size == CAPACITY;
    }

    /** Returns the key's position in this page. */
    int add(long fingerprint, RecordHead head, long offset, int checksum, boolean hasFields) {
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, 2 * size);
            references = Arrays.copyOf(references, 2 * WIDTH * size);
        }
        references[WIDTH * size] = (int) (offset >>> 8);
        references[WIDTH * size + 1] = ((int) offset << 24) | checkOf(fingerprint, head) | (hasFields ? 1 : 0);
        references[WIDTH * size + 2] = checksum;
        hashes[size] = hashOf(fingerprint);
        if (head.deadline() != Deadline.NONE) {
            noteDeadline(head.deadline());
        }
        return size++;
    }

    /** Gives the hashes away. */
    int[] takeHashes() {
        int[] taken = hashes;
        hashes = new int[0];
        return taken;
    }

    long offset(int position) {
        return (Integer.toUnsignedLong(references[WIDTH * position]) << 8) | (references[WIDTH * position + 1] >>> 24);
    }

    int checksum(int position) {
        return references[WIDTH * position + 2];
    }

    boolean hasFields(int position) {
        return (references[WIDTH * position + 1] & 1) != 0;
    }

    /** Some bits of a key's fingerprint that are not in its {@link #hashOf hash}, where they lie in the fingerprint. */
    int keyBits(int position) {
        return keyBitsOf(references[WIDTH * position + 1]);
    }

    static int keyBitsOf(long fingerprint) {
        return (int) fingerprint & KEY_MASK;
    }

    /** Whether a head that has been read from the file is the one that was scanned. */
    boolean confirms(int position, long fingerprint, RecordHead head) {
        return (references[WIDTH * position + 1] & HEAD_MASK) == checkOf(fingerprint, head);
    }

    long earliestDeadline(int group) {
        return group < earliest.length ? earliest[group] : Deadline.NONE;
    }

    long memoryUsage() {
        return (long) Integer.BYTES * (references.length + hashes.length) + (long) Long.BYTES * earliest.length;
    }

    private void noteDeadline(long deadline) {
        int group = size / GROUP;
        if (group >= earliest.length) {
            int known = earliest.length;
            earliest = Arrays.copyOf(earliest, hashes.length / GROUP);
            Arrays.fill(earliest, known, earliest.length, Deadline.NONE);
        }
        earliest[group] = Deadline.earlier(earliest[group], deadline);
    }

    private static int checkOf(long fingerprint, RecordHead head) {
        long facts = (head.deadline() * 31 + head.typeName().hashCode()) * 256 + head.type();
        int mixed = (int) (((fingerprint + facts) * 0x9E3779B97F4A7C15L) >>> 48);
        return keyBitsOf(fingerprint) | (mixed & HEAD_MASK);
    }
}
