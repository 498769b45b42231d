package dev.thaw.server.actor;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.engine.LoadId;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.PlainStrings;
import dev.thaw.value.Deadline;
import dev.thaw.value.StringValue;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keys on their way from the loader's thread to the keyspace's. Plain strings are copied end to end into one
 * array: as objects they would each be a miss in the other core's cache, and work for the collector.
 */
final class LoadKeyBatch extends AbstractList<KeyspaceActor.LoadKey> implements PlainStrings.Sink {
    static final int CAPACITY = 1024;
    private static final int MAX_SPAN = 256 * 1024;

    // Null for a plain string, which is in the same file and database as the key before it.
    private final @Nullable Entry[] entries = new Entry[CAPACITY];
    private final int[] databases = new int[CAPACITY];
    private final int[] ends = new int[2 * CAPACITY + 1]; // where each name ends, then where its string does
    private final long[] deadlines = new long[CAPACITY];
    private final long[] offsets = new long[CAPACITY];
    private final LoadId id;
    private byte[] bytes = new byte[0];
    private int size;

    LoadKeyBatch(LoadId id) {
        this.id = id;
    }

    boolean hasRoom() {
        return size < CAPACITY && (size == 0 || Math.abs(offsets[size - 1] - offsets[0]) < MAX_SPAN);
    }

    void addEntry(Entry entry) {
        entries[size] = entry;
        databases[size] = entry.db();
        append(Bytes.EMPTY, Bytes.EMPTY, entry.at().offset());
    }

    @Override
    public boolean take(Bytes key, Bytes value, long deadline, long offset) {
        databases[size] = databases[size - 1];
        deadlines[size] = deadline;
        append(key, value, offset);
        return hasRoom();
    }

    @Override
    public KeyspaceActor.LoadKey get(int index) {
        Entry entry = entries[Objects.checkIndex(index, size)];
        if (entry != null) {
            return new KeyspaceActor.LoadKey(
                    id, entry.db(), entry.key(), entry.value(), entry.expiresAt(), entry.idle(), entry.frequency());
        }
        return new KeyspaceActor.LoadKey(
                id,
                databases[index],
                piece(2 * index),
                new StringValue(piece(2 * index + 1)),
                Deadline.toInstant(deadlines[index]));
    }

    Location placeOf(int index) {
        int whole = index;
        while (entries[whole] == null) {
            whole--;
        }
        return requireNonNull(entries[whole]).at().withOffset(offsets[index]);
    }

    @Override
    public int size() {
        return size;
    }

    private void append(Bytes key, Bytes string, long offset) {
        int start = ends[2 * size];
        int end = start + key.length() + string.length();
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * end, 64 * CAPACITY));
        }
        key.copyTo(bytes, start);
        string.copyTo(bytes, start + key.length());
        ends[2 * size + 1] = start + key.length();
        ends[2 * size + 2] = end;
        offsets[size++] = offset;
    }

    private Bytes piece(int piece) {
        return Bytes.wrap(bytes, ends[piece], ends[piece + 1] - ends[piece]);
    }
}
