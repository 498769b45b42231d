package dev.thaw.rdb.encoding;

import dev.thaw.bytes.LittleEndian;

/** The CRC-64 of snapshots: the Jones polynomial, reflected, starting from 0. */
public final class Crc64 {
    private static final long POLYNOMIAL = 0x95AC9329AC4BC9B5L;
    private static final int STEP = 16;

    // At 256 * n + b: the checksum of the byte b followed by n zero bytes.
    private static final long[] TABLE = buildTable();

    private Crc64() {}

    public static long update(long checksum, byte[] data, int from, int to) {
        if (to - from < Crc64Folding.WORTHWHILE) {
            return byTable(checksum, data, from, to);
        }
        int end = to - (to - from) % Long.BYTES;
        byte[] folded = Crc64Folding.fold(checksum, data, from, end);
        return byTable(byTable(0, folded, 0, folded.length), data, end, to);
    }

    private static long byTable(long checksum, byte[] data, int from, int to) {
        long crc = checksum;
        int at = from;
        for (; to - at >= STEP; at += STEP) {
            crc = spread(LittleEndian.getLong(data, at + 8), 0) ^ spread(LittleEndian.getLong(data, at) ^ crc, 8);
        }
        for (; at < to; at++) {
            crc = TABLE[(int) (crc ^ data[at]) & 0xFF] ^ (crc >>> 8);
        }
        return crc;
    }

    /** What the checksum of some data becomes when its first bytes are replaced by as many others. */
    public static long withOtherStart(long checksum, long dataLength, byte[] start, byte[] otherStart) {
        long change = update(0, start, 0, start.length) ^ update(0, otherStart, 0, otherStart.length);
        return checksum ^ followedByZeros(change, dataLength - start.length);
    }

    /**
     * The checksum of some data once this many zero bytes are added to it. The checksum of A and then B is therefore
     * {@code followedByZeros(of A, length of B) ^ of B}.
     */
    public static long followedByZeros(long checksum, long count) {
        long crc = checksum;
        // Each byte that follows multiplies the checksum by x^8. The top bit stands for x^0.
        long power = Long.MIN_VALUE >>> 8;
        for (long bytes = count; bytes != 0; bytes >>>= 1) {
            crc = (bytes & 1) == 0 ? crc : multiply(crc, power);
            power = multiply(power, power);
        }
        return crc;
    }

    private static long multiply(long left, long right) {
        long product = 0;
        for (long bits = left, term = right; bits != 0; bits <<= 1, term = timesX(term)) {
            product ^= bits < 0 ? term : 0;
        }
        return product;
    }

    private static long timesX(long value) {
        return (value >>> 1) ^ ((value & 1) == 0 ? 0 : POLYNOMIAL);
    }

    private static long spread(long word, int zerosAfter) {
        long crc = 0;
        for (int i = 0; i < 8; i++) {
            crc ^= TABLE[256 * (zerosAfter + 7 - i) + ((int) (word >>> (8 * i)) & 0xFF)];
        }
        return crc;
    }

    private static long[] buildTable() {
        long[] table = new long[256 * STEP];
        for (int value = 0; value < 256; value++) {
            long crc = value;
            for (int bit = 0; bit < 8; bit++) {
                crc = timesX(crc);
            }
            table[value] = crc;
        }
        for (int i = 256; i < table.length; i++) {
            table[i] = table[(int) table[i - 256] & 0xFF] ^ (table[i - 256] >>> 8);
        }
        return table;
    }
}
