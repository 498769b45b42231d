package dev.thaw.keyspace;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.value.HashIndex;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Keys and their values, laid out in cells. A short string lies in its key's cell and so is no object at all; any other
 * value is attached to the cell.
 *
 * <pre>
 * place in the deadline heap (i32) | last access (u24) | length of the string (u16, 1,024 if attached)
 *     | length of the key (u8, or 255 and then an i32) | key | string, or the attached value's memory usage (i64)
 * </pre>
 */
final class Entries implements HashIndex.Keys, DeadlineHeap.Places {
    private static final int ACCESS = 4;
    private static final int ACCESS_BYTES = 3;
    private static final int STRING_LENGTH = 7;
    private static final int KEY_LENGTH = 9;
    private static final int ATTACHED = 1024;
    private static final int LONG_KEY = 255;

    // The bytes that a key takes in the index and in the table of attachments.
    static final int OVERHEAD = 16;

    private final Slabs slabs;
    private long memoryUsage;

    Entries(Slabs slabs) {
        this.slabs = slabs;
    }

    int create(Bytes key, Value value) {
        int handle = slabs.allocate(sizeOf(key, value));
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        LittleEndian.putInt(cell, at, DeadlineHeap.NOWHERE);
        cell[at + KEY_LENGTH] = (byte) Math.min(key.length(), LONG_KEY);
        if (key.length() >= LONG_KEY) {
            LittleEndian.putInt(cell, at + KEY_LENGTH + 1, key.length());
        }
        key.copyTo(cell, at + headerSize(key.length()));
        setValue(handle, key, value);
        return handle;
    }

    /** Replaces the value if the cell is the right size for it. */
    boolean overwrite(int handle, Bytes key, Value value) {
        boolean fits = Slabs.cellSizeFor(sizeOf(key, value)) == slabs.cellSize(handle);
        if (fits) {
            memoryUsage -= memoryUsageOf(handle);
            setValue(handle, key, value);
        }
        return fits;
    }

    void free(int handle) {
        memoryUsage -= memoryUsageOf(handle);
        slabs.free(handle);
    }

    long memoryUsage() {
        return memoryUsage;
    }

    static long memoryUsageFor(Bytes key, Value value) {
        return OVERHEAD
                + Slabs.cellSizeFor(sizeOf(key, value))
                + (shortString(value) == null ? value.memoryUsage() : 0);
    }

    long memoryUsageOf(int handle) {
        return OVERHEAD
                + slabs.cellSize(handle)
                + (slabs.attachment(handle) == null ? 0 : LittleEndian.getLong(slabs.array(handle), endOfKey(handle)));
    }

    /** Records the new memory usage of an attached value. Must be called after any change to it. */
    void recount(int handle, Value value) {
        long now = value.memoryUsage();
        memoryUsage += now - LittleEndian.getLong(slabs.array(handle), endOfKey(handle));
        LittleEndian.putLong(slabs.array(handle), endOfKey(handle), now);
    }

    private int endOfKey(int handle) {
        int length = keyLength(slabs.array(handle), slabs.offset(handle));
        return slabs.offset(handle) + headerSize(length) + length;
    }

    @Override
    public boolean matches(int handle, Bytes key) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        int length = keyLength(cell, at);
        return key.contentEquals(cell, at + headerSize(length), length);
    }

    @Override
    public int touch(int handle) {
        return placeOf(handle);
    }

    Bytes key(int handle) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        int length = keyLength(cell, at);
        return Bytes.copyOf(cell, at + headerSize(length), length);
    }

    /** A key's value. A short string comes as a copy, since its cell can be reused while a command still holds it. */
    Value value(int handle) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        int length = (int) LittleEndian.getUnsigned(cell, at + STRING_LENGTH, 2);
        if (length == ATTACHED) {
            return requireNonNull(slabs.attachment(handle));
        }
        int keyLength = keyLength(cell, at);
        return new StringValue(Bytes.copyOf(cell, at + headerSize(keyLength) + keyLength, length));
    }

    String typeName(int handle) {
        Value attached = slabs.attachment(handle);
        return attached == null ? "string" : attached.typeName();
    }

    /** The value, unless it is a short string. */
    @Nullable
    Value attachedValue(int handle) {
        return slabs.attachment(handle);
    }

    int access(int handle) {
        return (int) LittleEndian.getUnsigned(slabs.array(handle), slabs.offset(handle) + ACCESS, ACCESS_BYTES);
    }

    void setAccess(int handle, int access) {
        LittleEndian.put(slabs.array(handle), slabs.offset(handle) + ACCESS, ACCESS_BYTES, access);
    }

    @Override
    public int placeOf(int handle) {
        return LittleEndian.getInt(slabs.array(handle), slabs.offset(handle));
    }

    @Override
    public void setPlace(int handle, int place) {
        LittleEndian.putInt(slabs.array(handle), slabs.offset(handle), place);
    }

    private void setValue(int handle, Bytes key, Value value) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        Bytes string = shortString(value);
        if (string != null) {
            string.copyTo(cell, at + headerSize(key.length()) + key.length());
        } else if (value instanceof StringValue longString) {
            longString.compact();
        }
        long attached = string == null ? value.memoryUsage() : 0;
        if (string == null) {
            LittleEndian.putLong(cell, at + headerSize(key.length()) + key.length(), attached);
        }
        memoryUsage += OVERHEAD + slabs.cellSize(handle) + attached;
        slabs.attach(handle, string == null ? value : null);
        LittleEndian.put(cell, at + STRING_LENGTH, 2, string == null ? ATTACHED : string.length());
    }

    private static @Nullable Bytes shortString(Value value) {
        return value instanceof StringValue string && string.length() < ATTACHED ? string.bytes() : null;
    }

    private static int sizeOf(Bytes key, Value value) {
        Bytes string = shortString(value);
        return headerSize(key.length()) + key.length() + (string == null ? Long.BYTES : string.length());
    }

    private static int headerSize(int keyLength) {
        return KEY_LENGTH + 1 + (keyLength < LONG_KEY ? 0 : Integer.BYTES);
    }

    private static int keyLength(byte[] cell, int at) {
        int length = cell[at + KEY_LENGTH] & 0xFF;
        return length < LONG_KEY ? length : LittleEndian.getInt(cell, at + KEY_LENGTH + 1);
    }
}
