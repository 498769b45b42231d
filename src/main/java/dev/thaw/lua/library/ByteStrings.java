package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import java.math.BigInteger;

/** Parts of a Lua string, and integers as its bytes. */
final class ByteStrings {
    private ByteStrings() {}

    /** Writes an integer in {@code size} bytes. Bytes beyond the eighth are zero. */
    static void put(TextBuilder out, long value, int size, boolean bigEndian) {
        for (int i = 0; i < size; i++) {
            int place = bigEndian ? size - 1 - i : i;
            out.append((char) (place < Long.BYTES ? (value >>> (8 * place)) & 0xFF : 0));
        }
    }

    static String slice(Lua lua, String text, int from, int to) {
        lua.reserveString(to - from);
        return text.substring(from, to);
    }

    static long get(String text, int at, int size, boolean bigEndian) {
        long value = 0;
        for (int i = 0; i < size; i++) {
            value = (value << 8) | text.charAt(at + (bigEndian ? i : size - 1 - i));
        }
        return value;
    }

    static double toNumber(long bits, int size, boolean signed) {
        int unused = Math.max(0, Long.SIZE - 8 * size);
        return signed
                ? (double) ((bits << unused) >> unused)
                : bits >= 0 ? (double) bits : new BigInteger(Long.toUnsignedString(bits)).doubleValue();
    }
}
