package dev.thaw.bytes;

/** A multiply-and-fold hash. The seed enters both factors, so no input can cancel it. */
final class SeededHash {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final long ROOT_OF_THREE = 0xBB67AE8584CAA73BL;

    private SeededHash() {}

    static long of(byte[] array, int offset, int length, long seed) {
        long mask = (seed ^ ROOT_OF_THREE) * GOLDEN_RATIO;
        long state = seed ^ GOLDEN_RATIO;
        int end = offset + length;
        int at = offset;
        for (; end - at > 16; at += 16) {
            state = fold(LittleEndian.getLong(array, at) ^ mask, LittleEndian.getLong(array, at + 8) ^ state);
        }
        long first;
        long last = 0;
        if (end - at >= 8) {
            first = LittleEndian.getLong(array, at);
            last = LittleEndian.getLong(array, end - 8);
        } else {
            first = LittleEndian.getUnsigned(array, at, end - at);
        }
        return fold(fold(first ^ mask, last ^ state) ^ length, GOLDEN_RATIO);
    }

    private static long fold(long left, long right) {
        return Math.multiplyHigh(left, right) ^ (left * right);
    }
}
