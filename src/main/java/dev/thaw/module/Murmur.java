package dev.thaw.module;

import dev.thaw.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.codec.digest.MurmurHash2;

/** The two forms of MurmurHash2 that place items in RedisBloom's filters and sketches. */
public final class Murmur {
    public static final long MULTIPLIER = 0xc6a4a7935bd1e995L;
    private static final int SHIFT = 47;

    private Murmur() {}

    /** The 32-bit hash, as an unsigned number. */
    public static long hash32(Bytes item, int seed) {
        return Integer.toUnsignedLong(MurmurHash2.hash32(item.toSharedArray(), item.length(), seed));
    }

    /** MurmurHash64A. That of commons-codec takes only 32 bits of seed. */
    public static long hash64(Bytes item, long seed) {
        ByteBuffer input = item.asBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long hash = seed ^ (item.length() * MULTIPLIER);
        while (input.remaining() >= Long.BYTES) {
            hash = (hash ^ (fold(input.getLong() * MULTIPLIER) * MULTIPLIER)) * MULTIPLIER;
        }
        if (input.hasRemaining()) {
            for (int shift = 0; input.hasRemaining(); shift += Byte.SIZE) {
                hash ^= Byte.toUnsignedLong(input.get()) << shift;
            }
            hash *= MULTIPLIER;
        }
        return fold(fold(hash) * MULTIPLIER);
    }

    private static long fold(long bits) {
        return bits ^ (bits >>> SHIFT);
    }
}
