package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import java.util.Arrays;

/** A member of a large sorted set as one array: {@code score (f64) | member}. Only the score ever changes. */
final class RankedItem {
    private RankedItem() {}

    static byte[] of(Bytes member, double score) {
        byte[] item = new byte[Double.BYTES + member.length()];
        member.copyTo(item, Double.BYTES);
        setScore(item, score);
        return item;
    }

    static Bytes memberOf(byte[] item) {
        return Bytes.wrap(item, Double.BYTES, item.length - Double.BYTES);
    }

    static double scoreOf(byte[] item) {
        return Double.longBitsToDouble(LittleEndian.getLong(item, 0));
    }

    static void setScore(byte[] item, double score) {
        LittleEndian.putLong(item, 0, Double.doubleToRawLongBits(score));
    }

    static int compareMembers(byte[] left, byte[] right) {
        return left == right
                ? 0
                : Arrays.compareUnsigned(left, Double.BYTES, left.length, right, Double.BYTES, right.length);
    }
}
