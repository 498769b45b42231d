package dev.thaw.module.bloom;

import static dev.thaw.packed.MalformedDataException.require;

/**
 * The dimensions of a layer.
 *
 * @param exponent if not 0, the layer uses two to this power of bits, whatever {@code bitCount} says
 */
record Shape(long capacity, double errorRate, long hashes, double bitsPerItem, long bitCount, long exponent) {
    static final long MAX_CAPACITY = 1L << 40;

    // The least error rate that a double can hold takes 1,075.
    private static final int MAX_HASHES = 1100;
    private static final int MAX_EXPONENT = 60;

    // Cut to 15 digits, as in RedisBloom. The exact values would size some layers differently.
    private static final double LN_2 = 0.693147180559945;
    private static final double LN_2_SQUARED = 0.480453013918201;

    /** Filters from before RedisBloom 2.2 are rounded up to a power of two, and get the capacity that this allows. */
    static Shape of(long capacity, double errorRate, boolean rounded) {
        double bitsPerItem = -StrictMath.log(errorRate) / LN_2_SQUARED;
        long hashes = (long) Math.ceil(LN_2 * bitsPerItem);
        double needed = Math.min((double) capacity * bitsPerItem, Math.scalb(1.0, MAX_EXPONENT - 1));
        if (!rounded) {
            return new Shape(capacity, errorRate, hashes, bitsPerItem, wholeWords((long) needed), 0);
        }
        int exponent = Math.getExponent(needed) + 1;
        long spareItems = (long) (Math.floor(Math.scalb(1.0, exponent) - needed) / bitsPerItem);
        return new Shape(capacity + spareItems, errorRate, hashes, bitsPerItem, wholeWords(1L << exponent), exponent);
    }

    long bitsInUse() {
        return exponent == 0 ? bitCount : 1L << exponent;
    }

    /** The size of the array for a shape that {@link #of} made. */
    long bytes() {
        return bitCount / Byte.SIZE;
    }

    void validate(long bytes) {
        require(capacity >= 1 && capacity <= MAX_CAPACITY, "a layer's capacity is out of range");
        require(errorRate > 0 && errorRate < 1, "a layer's error rate is not between 0 and 1");
        require(hashes >= 1 && hashes <= MAX_HASHES, "a layer does not have 1 to 1,100 hashes");
        require(exponent >= 0 && exponent <= MAX_EXPONENT, "a layer's exponent is out of range");
        require(bitsInUse() >= 1 && bitsInUse() <= bytes * Byte.SIZE, "a layer lacks some of its bits");
    }

    private static long wholeWords(long bits) {
        return (Math.max(bits, 1) + Long.SIZE - 1) / Long.SIZE * Long.SIZE;
    }
}
