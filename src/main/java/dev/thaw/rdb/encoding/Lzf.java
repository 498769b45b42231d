package dev.thaw.rdb.encoding;

import static dev.thaw.packed.MalformedDataException.require;

import com.ning.compress.lzf.impl.VanillaChunkEncoder;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;

/**
 * The raw LZF blocks in which snapshots hold longer strings. Expanding is done here because the library's checked
 * decoder copies byte by byte, which was a quarter of the time of a load.
 *
 * <pre>
 * 000nnnnn | n + 1 bytes                     as they are
 * nnnddddd | (more n, if 7) | dddddddd       n + 2 bytes from d + 1 back
 * </pre>
 */
public final class Lzf {
    /** The bytes after a block and after its expansion that let every run of it take the quick way. */
    public static final int SLACK = 40;

    private static final int SHORT_RUN = 32;
    private static final int TRUSTED_SIZE = 1 << 16;
    private static final String CORRUPT = "a compressed string is corrupt";

    private Lzf() {}

    static byte[] expand(byte[] block, int declaredSize, MemoryBudget budget) {
        require(
                declaredSize <= TRUSTED_SIZE || declaredSize == expandedSize(block),
                "a compressed string misstates its size");
        budget.reserve(declaredSize);
        byte[] plain = new byte[declaredSize];
        expand(block, block.length, plain, declaredSize);
        return plain;
    }

    /** Expands the start of one array into the start of another, whose rest may be overwritten. */
    public static void expand(byte[] block, int blockSize, byte[] plain, int plainSize) {
        byte[][] sources = {plain, block};
        int written = 0;
        int at = 0;
        while (at < blockSize) {
            // The kinds of run alternate unpredictably, so each choice between them is made with a mask, not a branch.
            int head = at <= block.length - Integer.BYTES
                    ? LittleEndian.getInt(block, at)
                    : (int) LittleEndian.getUnsigned(block, at, block.length - at);
            int high = (head >> 5) & 7;
            int literal = (high - 1) >> 31;
            int extended = (6 - high) >> 31;
            int length = (literal & ((head & 31) - 1)) + 2 + high + (extended & (head >> 8) & 0xFF);
            int distance = 1 + (((head & 31) << 8) | ((head >> (8 + (extended & 8))) & 0xFF));
            int from = (literal & (at + 1)) | (~literal & (written - distance));
            byte[] source = sources[-literal];
            at += 2 - extended + (literal & (length - 1));
            require(at <= blockSize && at > 0 && from >= 0 && length <= plainSize - written, CORRUPT);
            if (length <= SHORT_RUN
                    && (distance | (literal & Long.BYTES)) >= Long.BYTES
                    && from <= source.length - SHORT_RUN
                    && written <= plain.length - SHORT_RUN) {
                copyShortRun(source, from, plain, written);
            } else if ((distance | (literal & SHORT_RUN)) >= length) {
                System.arraycopy(source, from, plain, written, length);
            } else {
                repeat(plain, written, distance, length);
            }
            written += length;
        }
        require(written == plainSize, CORRUPT);
    }

    // Four words with no loop are quickest. What they write past the run is overwritten later.
    private static void copyShortRun(byte[] source, int from, byte[] plain, int to) {
        LittleEndian.putLong(plain, to, LittleEndian.getLong(source, from));
        LittleEndian.putLong(plain, to + 8, LittleEndian.getLong(source, from + 8));
        LittleEndian.putLong(plain, to + 16, LittleEndian.getLong(source, from + 16));
        LittleEndian.putLong(plain, to + 24, LittleEndian.getLong(source, from + 24));
    }

    private static void repeat(byte[] plain, int to, int distance, int length) {
        for (int i = 0; i < length; i++) {
            plain[to + i] = plain[to + i - distance];
        }
    }

    /** The size of a block once expanded, found by adding up its runs without copying them. */
    private static long expandedSize(byte[] block) {
        long size = 0;
        for (int at = 0; at < block.length - 1; ) {
            int control = block[at++] & 0xFF;
            if (control < 32) {
                size += control + 1;
                at += control + 1;
            } else {
                size += 2 + (control >> 5) + (control >> 5 == 7 ? block[at++] & 0xFF : 0);
                at++;
            }
        }
        return size;
    }

    /** The library's encoder, without the chunk headers that it would put around a block. */
    static final class Compressor extends VanillaChunkEncoder {
        private byte[] block = new byte[0];

        Compressor() {
            super(1 << 14, true);
        }

        /** Compresses into a buffer that is reused, so the result is good until the next call. */
        Bytes compress(Bytes plain) {
            int worstSize = plain.length() + plain.length() / 16 + 32;
            block = block.length < worstSize ? new byte[worstSize + worstSize / 4] : block;
            return Bytes.wrap(block, 0, tryCompress(plain.toSharedArray(), 0, plain.length(), block, 0));
        }
    }
}
