package dev.thaw.module.cuckoo;

import static dev.thaw.packed.MalformedDataException.require;

/**
 * What is fixed when a cuckoo filter is made.
 *
 * @param buckets those of the first layer
 * @param expansion how many times larger each layer is than the one before, or 0 if there is only ever one
 */
record Settings(long buckets, int bucketSize, int maxIterations, int expansion) {
    static final long DEFAULT_CAPACITY = 1024;
    static final int DEFAULT_BUCKET_SIZE = 2;
    static final int DEFAULT_ITERATIONS = 20;
    static final int DEFAULT_EXPANSION = 1;
    static final long MAX_CAPACITY = 1 << 30;
    static final int MAX_BUCKET_SIZE = 255;
    static final int MAX_ITERATIONS = 65_535;
    static final int MAX_EXPANSION = 32_768;

    Settings {
        require(buckets > 0 && Long.bitCount(buckets) == 1, "its buckets are not a power of two");
        require(bucketSize >= 1 && bucketSize <= MAX_BUCKET_SIZE, "its bucket size is out of range");
        require(maxIterations >= 1 && maxIterations <= MAX_ITERATIONS, "its limit of iterations is out of range");
        require(
                expansion >= 0 && expansion <= MAX_EXPANSION && Integer.bitCount(expansion) <= 1,
                "its expansion is not a power of two");
    }

    static Settings of(long capacity) {
        return of(capacity, DEFAULT_BUCKET_SIZE, DEFAULT_ITERATIONS, DEFAULT_EXPANSION);
    }

    /** Rounds what was asked for. The capacity is at least two buckets. */
    static Settings of(long capacity, long bucketSize, long maxIterations, long expansion) {
        return new Settings(
                powerOfTwo(capacity / bucketSize), (int) bucketSize, (int) maxIterations, (int) powerOfTwo(expansion));
    }

    /** The size of a layer, counted from 0. It is capped far above any that can be made, so that sums cannot overflow. */
    long bytesOfLayer(int index) {
        return (long) Math.min((double) buckets * bucketSize * StrictMath.pow(expansion, index), 0x1p40);
    }

    private static long powerOfTwo(long atLeast) {
        return atLeast <= 1 ? atLeast : 2 * Long.highestOneBit(atLeast - 1);
    }
}
