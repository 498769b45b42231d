package dev.thaw.keyspace;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.value.HashIndex;
import dev.thaw.value.PackedValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Keys and their values, laid out in cells. A short string lies in its key's cell and so is no object at all. So does a
 * small collection from a snapshot, until it is first changed. Any other value is attached to the cell.
 *
 * <pre>
 * last access (u24) | form (u16) | length of the key (u8, or 255 and then an i32) | key
 *     | packed value, or the attached value's memory usage (i64) | spare bytes | place in the deadline heap (i32), if any
 *
 * form: has a place (1 bit) | kind of packed value, or 7 if attached (3 bits) | length of the packed value (10 bits)
 * </pre>
 */
final class Entries implements HashIndex.Keys, DeadlineHeap.Places {
    // The bytes that a key takes in the index and in the table of attachments.
    static final int OVERHEAD = 16;

    private static final int ACCESS_MASK = 0xFFFFFF;
    private static final int FORM = 3;
    private static final int KEY_LENGTH = 5;
    private static final int LONG_KEY = 255;
    private static final int LENGTH_BITS = 10;
    private static final int MAX_PACKED = (1 << LENGTH_BITS) - 1;
    private static final int ATTACHED = 7;
    private static final int HAS_PLACE = 1 << 13;

    private final Slabs slabs;
    private long memoryUsage;

    Entries(Slabs slabs) {
        this.slabs = slabs;
    }

    /** Whether a value is small enough to lie in a cell. */
    static boolean fits(PackedValue value) {
        return value.bytes().length() <= MAX_PACKED;
    }

    int create(Bytes key, Value value, boolean expires) {
        PackedValue string = shortString(value);
        int handle = allocate(key, sizeOf(key, string, expires));
        setValue(handle, key, value, string, DeadlineHeap.NOWHERE);
        return handle;
    }

    /** Makes a cell for a value that {@link #fits}. */
    int create(Bytes key, PackedValue value, boolean expires) {
        int handle = allocate(key, sizeOf(key, value, expires));
        setPacked(handle, key, value, DeadlineHeap.NOWHERE);
        return handle;
    }

    /** Replaces the value if the cell is the right size for it. A key that is not to expire must have left the heap. */
    boolean overwrite(int handle, Bytes key, Value value, boolean expires) {
        PackedValue string = shortString(value);
        boolean fits = Slabs.cellSizeFor(sizeOf(key, string, expires)) == slabs.cellSize(handle);
        if (fits) {
            long replaced = memoryUsageOfAttached(handle);
            setValue(handle, key, value, string, placeOf(handle));
            memoryUsage -= replaced;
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

    /** What a key would take if it were loaded from a snapshot. */
    static long memoryUsageFor(Bytes key, Value value, boolean expires) {
        PackedValue packed = value.packed();
        return packed != null && fits(packed)
                ? OVERHEAD + Slabs.cellSizeFor(sizeOf(key, packed, expires))
                : OVERHEAD + Slabs.cellSizeFor(sizeOf(key, null, expires)) + value.memoryUsage();
    }

    long memoryUsageOf(int handle) {
        return OVERHEAD + slabs.cellSize(handle) + memoryUsageOfAttached(handle);
    }

    /** Records the new memory usage of an attached value. Must be called after any change to it. */
    void recount(int handle, Value value) {
        long now = value.memoryUsage();
        memoryUsage += now - memoryUsageOfAttached(handle);
        LittleEndian.putLong(slabs.array(handle), endOfKey(slabs.array(handle), slabs.offset(handle)), now);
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
        // A cell may straddle two cache lines.
        return formOf(handle) + slabs.array(handle)[placeOffset(handle)];
    }

    Bytes key(int handle) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        int length = keyLength(cell, at);
        return Bytes.copyOf(cell, at + headerSize(length), length);
    }

    /** A key's value. A packed one comes as a copy, since its cell can be reused while a command still holds it. */
    Value value(int handle) {
        return kindIn(formOf(handle)) == ATTACHED
                ? requireNonNull(slabs.attachment(handle))
                : packedValue(handle).unpack();
    }

    /** The value in a cell that has none attached, good until any key next changes. */
    PackedValue packedValue(int handle) {
        byte[] cell = slabs.array(handle);
        int form = formOf(handle);
        return new PackedValue(
                PackedValue.Kind.of(kindIn(form)),
                Bytes.wrap(cell, endOfKey(cell, slabs.offset(handle)), form & MAX_PACKED));
    }

    /** As {@link #packedValue}, or null if the cell holds no string. */
    @Nullable
    Bytes packedString(int handle) {
        return kindIn(formOf(handle)) == PackedValue.Kind.STRING.id()
                ? packedValue(handle).bytes()
                : null;
    }

    boolean holdsPackedCollection(int handle) {
        int kind = kindIn(formOf(handle));
        return kind != ATTACHED && PackedValue.Kind.of(kind) != PackedValue.Kind.STRING;
    }

    String typeName(int handle) {
        Value attached = slabs.attachment(handle);
        return attached == null ? PackedValue.Kind.of(kindIn(formOf(handle))).typeName() : attached.typeName();
    }

    /** The value, unless it lies in the cell. */
    @Nullable
    Value attachedValue(int handle) {
        return slabs.attachment(handle);
    }

    int access(int handle) {
        return LittleEndian.getInt(slabs.array(handle), slabs.offset(handle)) & ACCESS_MASK;
    }

    void setAccess(int handle, int access) {
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        LittleEndian.putInt(cell, at, (cell[at + FORM] << 24) | (access & ACCESS_MASK));
    }

    /** Whether a key can have a deadline with no move to a larger cell. One with an attached value always can. */
    boolean hasRoomForPlace(int handle) {
        return (formOf(handle) & HAS_PLACE) != 0;
    }

    @Override
    public int placeOf(int handle) {
        return hasRoomForPlace(handle)
                ? LittleEndian.getInt(slabs.array(handle), placeOffset(handle))
                : DeadlineHeap.NOWHERE;
    }

    @Override
    public void setPlace(int handle, int place) {
        LittleEndian.putInt(slabs.array(handle), placeOffset(handle), place);
    }

    private int allocate(Bytes key, int size) {
        int handle = slabs.allocate(size);
        byte[] cell = slabs.array(handle);
        int at = slabs.offset(handle);
        cell[at + KEY_LENGTH] = (byte) Math.min(key.length(), LONG_KEY);
        if (key.length() >= LONG_KEY) {
            LittleEndian.putInt(cell, at + KEY_LENGTH + 1, key.length());
        }
        key.copyTo(cell, at + headerSize(key.length()));
        memoryUsage += OVERHEAD + slabs.cellSize(handle);
        return handle;
    }

    private void setValue(int handle, Bytes key, Value value, @Nullable PackedValue string, int place) {
        if (string != null) {
            setPacked(handle, key, string, place);
            slabs.attach(handle, null);
            return;
        }
        if (value instanceof StringValue longString) {
            longString.compact();
        }
        slabs.attach(handle, value); // This may run out of memory, so the old value is still whole.
        long attached = value.memoryUsage();
        LittleEndian.putLong(slabs.array(handle), slabs.offset(handle) + sizeUpToValue(key), attached);
        memoryUsage += attached;
        setForm(handle, HAS_PLACE | (ATTACHED << LENGTH_BITS), place);
    }

    private void setPacked(int handle, Bytes key, PackedValue value, int place) {
        value.bytes().copyTo(slabs.array(handle), slabs.offset(handle) + sizeUpToValue(key));
        int hasPlace = sizeOf(key, value, true) <= slabs.cellSize(handle) ? HAS_PLACE : 0;
        setForm(
                handle,
                hasPlace | (value.kind().id() << LENGTH_BITS) | value.bytes().length(),
                place);
    }

    private void setForm(int handle, int form, int place) {
        LittleEndian.putShort(slabs.array(handle), slabs.offset(handle) + FORM, form);
        if ((form & HAS_PLACE) != 0) {
            setPlace(handle, place);
        }
    }

    private int formOf(int handle) {
        return LittleEndian.getUnsignedShort(slabs.array(handle), slabs.offset(handle) + FORM);
    }

    private int placeOffset(int handle) {
        return slabs.offset(handle) + slabs.cellSize(handle) - Integer.BYTES;
    }

    private long memoryUsageOfAttached(int handle) {
        byte[] cell = slabs.array(handle);
        return kindIn(formOf(handle)) == ATTACHED
                ? LittleEndian.getLong(cell, endOfKey(cell, slabs.offset(handle)))
                : 0;
    }

    private static int kindIn(int form) {
        return (form >> LENGTH_BITS) & ATTACHED;
    }

    private static @Nullable PackedValue shortString(Value value) {
        return value instanceof StringValue string && string.length() <= MAX_PACKED ? string.packed() : null;
    }

    private static int sizeOf(Bytes key, @Nullable PackedValue packed, boolean expires) {
        return sizeUpToValue(key)
                + (packed == null ? Long.BYTES : packed.bytes().length())
                + (packed == null || expires ? Integer.BYTES : 0);
    }

    private static int sizeUpToValue(Bytes key) {
        return headerSize(key.length()) + key.length();
    }

    private static int endOfKey(byte[] cell, int at) {
        int length = keyLength(cell, at);
        return at + headerSize(length) + length;
    }

    private static int headerSize(int keyLength) {
        return KEY_LENGTH + 1 + (keyLength < LONG_KEY ? 0 : Integer.BYTES);
    }

    private static int keyLength(byte[] cell, int at) {
        int length = cell[at + KEY_LENGTH] & 0xFF;
        return length < LONG_KEY ? length : LittleEndian.getInt(cell, at + KEY_LENGTH + 1);
    }
}
