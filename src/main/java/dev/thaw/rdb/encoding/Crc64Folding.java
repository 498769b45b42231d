package dev.thaw.rdb.encoding;

import dev.thaw.bytes.LittleEndian;
import java.util.Arrays;

/**
 * Shortens data without changing its {@link Crc64}, several times faster than tables can sum it.
 *
 * <p>The CRC's polynomial divides one that has only eight terms: x^3670, and seven that lag behind it. It
 * also divides that one's eighth power, in which the lags count bytes. So a byte can be cleared by adding it to seven
 * later ones, until only the last 3,670 are left.
 */
final class Crc64Folding {
    static final int WORTHWHILE = 16 * 1024;

    private static final int SPAN = 3672; // The longest lag, in whole words.
    private static final int BLOCK = 8192;

    private Crc64Folding() {}

    /** Returns bytes whose checksum from 0 is that of the data from {@code checksum}. The data is whole words. */
    static byte[] fold(long checksum, byte[] data, int from, int to) {
        // The SPAN bytes that were cleared last, and then the block in hand.
        byte[] window = new byte[SPAN + BLOCK];
        int rest = to - SPAN;
        LittleEndian.putLong(window, SPAN - Long.BYTES, LittleEndian.getLong(data, from) ^ checksum);
        for (int at = from + Long.BYTES; at < rest; at += BLOCK) {
            int count = Math.min(BLOCK, rest - at);
            addEarlier(data, at, count, window, window, SPAN);
            System.arraycopy(window, count, window, 0, SPAN);
        }
        Arrays.fill(window, SPAN, 2 * SPAN, (byte) 0);
        byte[] folded = new byte[SPAN];
        addEarlier(data, rest, SPAN, window, folded, 0);
        return folded;
    }

    private static void addEarlier(byte[] data, int from, int count, byte[] window, byte[] sums, int to) {
        for (int i = 0; i < count; i += Long.BYTES) {
            int at = SPAN + i;
            long sum = LittleEndian.getLong(data, from + i)
                    ^ LittleEndian.getLong(window, at - 783)
                    ^ LittleEndian.getLong(window, at - 1319)
                    ^ LittleEndian.getLong(window, at - 1694)
                    ^ LittleEndian.getLong(window, at - 2096)
                    ^ LittleEndian.getLong(window, at - 2782)
                    ^ LittleEndian.getLong(window, at - 3611)
                    ^ LittleEndian.getLong(window, at - 3670);
            LittleEndian.putLong(sums, to + i, sum);
        }
    }
}
