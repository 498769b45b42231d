package dev.thaw.tools;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.value.Deadline;
import dev.thaw.value.PackedValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What is known of some keys apart from their values, with no object for each. */
final class KeyBatch {
    private static final int CAPACITY = 4096;
    private static final int NAME_BYTES = 128 << 10;
    // Progress is shown between batches.
    private static final int MAX_STORED_BYTES = 4 << 20;

    private final int[] databases = new int[CAPACITY];
    private final String[] types = new String[CAPACITY];
    private final long[] deadlines = new long[CAPACITY];
    private final long[] elements = new long[CAPACITY];
    private final long[] storedBytes = new long[CAPACITY];
    // Null for a small record, which is in the file of the key before it.
    private final @Nullable Location[] places = new Location[CAPACITY];
    private final long[] offsets = new long[CAPACITY];
    private final int[] nameStarts = new int[CAPACITY + 1];
    private byte[] names = new byte[NAME_BYTES];
    private int size;
    private int firstMerged = CAPACITY;
    private long totalStoredBytes;
    private final SmallRecords.Sink smallRecords = this::addSmall;

    int size() {
        return size;
    }

    /** How many keys like these would take so many bytes of a file. */
    long keysIn(long bytes) {
        return (long) ((double) bytes * size / Math.max(1, totalStoredBytes));
    }

    boolean isFull() {
        return size == CAPACITY || nameStarts[size] >= NAME_BYTES || totalStoredBytes >= MAX_STORED_BYTES;
    }

    /** @param isMerged what {@link Snapshot#isMerged} says now that it has given the entry */
    void add(Entry entry, boolean isMerged) {
        firstMerged = isMerged ? Math.min(firstMerged, size) : firstMerged;
        places[size] = entry.at();
        add(
                entry.db(),
                entry.key(),
                entry.value().typeName(),
                Deadline.of(entry.expiresAt()),
                entry.elements(),
                entry.storedBytes(),
                entry.at().offset());
    }

    /** Adds as many as fit of the small records that directly follow the last key, which the snapshot has just given. */
    void addSmallRecordsAfterLast(Snapshot snapshot) throws SnapshotException {
        snapshot.passSmallRecords(smallRecords);
    }

    void clear() {
        Arrays.fill(places, 0, size, null);
        size = 0;
        firstMerged = CAPACITY;
        totalStoredBytes = 0;
    }

    int db(int index) {
        return databases[index];
    }

    /** The bytes are good until the batch is cleared. */
    Bytes key(int index) {
        return Bytes.wrap(names, nameStarts[index], nameStarts[index + 1] - nameStarts[index]);
    }

    String type(int index) {
        return types[index];
    }

    long deadline(int index) {
        return deadlines[index];
    }

    long elements(int index) {
        return elements[index];
    }

    long storedBytes(int index) {
        return storedBytes[index];
    }

    Location at(int index) {
        int entry = index;
        while (places[entry] == null) {
            entry--;
        }
        return requireNonNull(places[entry]).withOffset(offsets[index]);
    }

    boolean isMerged(int index) {
        return index >= firstMerged;
    }

    private boolean addSmall(Bytes key, PackedValue value, long expiry, long offset, int bytes) {
        add(
                databases[size - 1],
                key,
                value.kind().typeName(),
                Deadline.ofStored(expiry),
                value.elements(),
                bytes,
                offset);
        return !isFull();
    }

    private void add(int db, Bytes key, String type, long deadline, long count, long bytes, long offset) {
        int end = nameStarts[size] + key.length();
        if (end > names.length) {
            names = Arrays.copyOf(names, end);
        }
        key.copyTo(names, nameStarts[size]);
        databases[size] = db;
        types[size] = type;
        deadlines[size] = deadline;
        elements[size] = count;
        storedBytes[size] = bytes;
        totalStoredBytes += bytes;
        offsets[size] = offset;
        nameStarts[++size] = end;
    }
}
