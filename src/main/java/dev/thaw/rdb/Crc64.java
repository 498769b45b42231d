package dev.thaw.rdb;

import dev.thaw.bytes.LittleEndian;

/** The CRC-64 of snapshots: the Jones polynomial, reflected, starting from 0. It takes sixteen bytes at a step. */
final class Crc64 {
    private static final long POLYNOMIAL = 0x95AC9329AC4BC9B5L;
    private static final int STEP = 16;

    // At 256 * n + b: the checksum of the byte b followed by n zero bytes.
    private static final long[] TABLE = buildTable();

    private Crc64() {}

    static long update(long checksum, byte[] data, int from, int to) {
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
                crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : POLYNOMIAL);
            }
            table[value] = crc;
        }
        for (int i = 256; i < table.length; i++) {
            table[i] = table[(int) table[i - 256] & 0xFF] ^ (table[i - 256] >>> 8);
        }
        return table;
    }
}
