package dev.thaw.lua;

/** Upper estimates of the bytes that Lua's values take, for asking a budget. */
public final class MemoryUsage {
    /** A number, a short string, a closure or an empty table. */
    public static final int VALUE = 64;

    private static final int REFERENCE = 8;
    // A key, a value and a link, in a hash part that may be half empty.
    private static final int KEYED_SLOT = 2 * (2 * REFERENCE + Integer.BYTES);

    private MemoryUsage() {}

    /** An array of values, without the values. */
    public static long ofList(long length) {
        return REFERENCE * length;
    }

    /** A table, without its keys and values. */
    public static long ofTable(long arrayLength, long otherKeys) {
        return VALUE + ofList(arrayLength) + KEYED_SLOT * otherKeys;
    }

    public static long ofString(long length) {
        return VALUE + length;
    }
}
