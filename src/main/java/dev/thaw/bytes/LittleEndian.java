package dev.thaw.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Little-endian numbers inside byte arrays. */
public final class LittleEndian {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private LittleEndian() {}

    public static int getUnsignedShort(byte[] array, int at) {
        return (array[at] & 0xFF) | ((array[at + 1] & 0xFF) << 8);
    }

    public static void putShort(byte[] array, int at, int value) {
        array[at] = (byte) value;
        array[at + 1] = (byte) (value >> 8);
    }

    public static int getInt(byte[] array, int at) {
        return (int) INT.get(array, at);
    }

    public static void putInt(byte[] array, int at, int value) {
        INT.set(array, at, value);
    }

    public static long getLong(byte[] array, int at) {
        return (long) LONG.get(array, at);
    }

    public static void putLong(byte[] array, int at, long value) {
        LONG.set(array, at, value);
    }

    public static long getUnsigned(byte[] array, int at, int width) {
        long value = 0;
        for (int i = width - 1; i >= 0; i--) {
            value = (value << 8) | (array[at + i] & 0xFF);
        }
        return value;
    }

    public static long getSigned(byte[] array, int at, int width) {
        int unused = 64 - 8 * width;
        return (getUnsigned(array, at, width) << unused) >> unused;
    }

    /** Writes the low {@code width} bytes of a value. */
    public static void put(byte[] array, int at, int width, long value) {
        for (int i = 0; i < width; i++) {
            array[at + i] = (byte) (value >> (8 * i));
        }
    }
}
