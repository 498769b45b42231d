package dev.thaw.server.actor;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.engine.LoadId;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.value.Deadline;
import dev.thaw.value.PackedValue;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keys on their way from the loader's thread to the keyspace's. {@link SmallRecords} are copied end to end into one
 * array: as objects they would each be a miss in the other core's cache, and work for the collector.
 */
public final class LoadKeyBatch extends AbstractList<KeyspaceActor.LoadKey> implements SmallRecords.Sink {
    static final int CAPACITY = 2048;
    static final int NO_REPEAT = -1;

    private static final int MAX_BYTES = 128 * 1024;
    private static final int PREFETCHED_KEYS = 64;

    // Both are null for a small record, which is in the same file and database as the key before it.
    private final KeyspaceActor.@Nullable LoadKey[] wholeKeys = new KeyspaceActor.LoadKey[CAPACITY];
    private final @Nullable Location[] places = new Location[CAPACITY];
    private final int[] databases = new int[CAPACITY];
    private final byte[] kinds = new byte[CAPACITY];
    private final int[] ends = new int[2 * CAPACITY + 1]; // where each name ends, then where its value does
    private final long[] deadlines = new long[CAPACITY];
    private final long[] offsets = new long[CAPACITY];
    private final LoadId id;
    private byte[] bytes = new byte[0];
    private int size;

    LoadKeyBatch(LoadId id) {
        this.id = id;
    }

    /** Up to {@value #CAPACITY} keys that come from no file. */
    public static LoadKeyBatch of(LoadId id, List<KeyspaceActor.LoadKey> keys) {
        LoadKeyBatch batch = new LoadKeyBatch(id);
        keys.forEach(key -> batch.addWhole(key, 0));
        return batch;
    }

    /** Empties a batch that the keyspace has acknowledged, so that its arrays serve again. */
    LoadKeyBatch recycled() {
        Arrays.fill(wholeKeys, 0, size, null);
        Arrays.fill(places, 0, size, null);
        size = 0;
        return this;
    }

    boolean hasRoom() {
        return size < CAPACITY
                && ends[2 * size] < MAX_BYTES
                && (size == 0 || Math.abs(offsets[size - 1] - offsets[0]) < 2 * MAX_BYTES);
    }

    void addEntry(Entry entry) {
        places[size] = entry.at();
        addWhole(
                new KeyspaceActor.LoadKey(
                        id, entry.db(), entry.key(), entry.value(), entry.expiresAt(), entry.idle(), entry.frequency()),
                entry.at().offset());
    }

    @Override
    public boolean take(Bytes key, PackedValue value, long expiry, long offset, int storedBytes) {
        databases[size] = databases[size - 1];
        kinds[size] = (byte) value.kind().id();
        deadlines[size] = Deadline.ofStored(expiry);
        append(key, value.bytes(), offset);
        return hasRoom();
    }

    /** Returns the index of a key that was there already, from which on none has been added, or {@link #NO_REPEAT}. */
    int addTo(KeyspaceLoad load) {
        for (int index = 0; index < size; index++) {
            if (index % PREFETCHED_KEYS == 0) {
                int first = index;
                load.prefetch(databases[first], Math.min(PREFETCHED_KEYS, size - first), i -> keyAt(first + i));
            }
            if (!add(index, load)) {
                return index;
            }
        }
        return NO_REPEAT;
    }

    @Override
    public KeyspaceActor.LoadKey get(int index) {
        KeyspaceActor.LoadKey whole = wholeKeys[Objects.checkIndex(index, size)];
        return whole != null
                ? whole
                : new KeyspaceActor.LoadKey(
                        id,
                        databases[index],
                        keyAt(index).copy(),
                        valueAt(index).unpack(),
                        Deadline.toInstant(deadlines[index]));
    }

    Location placeOf(int index) {
        int whole = index;
        while (places[whole] == null) {
            whole--;
        }
        return requireNonNull(places[whole]).withOffset(offsets[index]);
    }

    @Override
    public int size() {
        return size;
    }

    private boolean add(int index, KeyspaceLoad load) {
        KeyspaceActor.LoadKey whole = wholeKeys[index];
        return whole == null
                ? load.add(databases[index], piece(2 * index), valueAt(index), deadlines[index])
                : load.add(whole.db(), whole.key(), whole.value(), whole.expiresAt(), whole.idle(), whole.frequency());
    }

    private void addWhole(KeyspaceActor.LoadKey key, long offset) {
        wholeKeys[size] = key;
        databases[size] = key.db();
        append(Bytes.EMPTY, Bytes.EMPTY, offset);
    }

    private void append(Bytes key, Bytes value, long offset) {
        int start = ends[2 * size];
        int end = start + key.length() + value.length();
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, end + MAX_BYTES);
        }
        key.copyTo(bytes, start);
        value.copyTo(bytes, start + key.length());
        ends[2 * size + 1] = start + key.length();
        ends[2 * size + 2] = end;
        offsets[size++] = offset;
    }

    private Bytes keyAt(int index) {
        KeyspaceActor.LoadKey whole = wholeKeys[index];
        return whole == null ? piece(2 * index) : whole.key();
    }

    private PackedValue valueAt(int index) {
        return new PackedValue(PackedValue.Kind.of(kinds[index]), piece(2 * index + 1));
    }

    private Bytes piece(int piece) {
        return Bytes.wrap(bytes, ends[piece], ends[piece + 1] - ends[piece]);
    }
}
