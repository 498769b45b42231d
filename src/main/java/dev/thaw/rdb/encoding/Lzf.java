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
final class Lzf {
    private static final int TRUSTED_SIZE = 1 << 16;
    private static final String CORRUPT = "a compressed string is corrupt";

    private Lzf() {}

    static byte[] expand(byte[] block, int declaredSize, MemoryBudget budget) {
        require(
                declaredSize <= TRUSTED_SIZE || declaredSize == expandedSize(block),
                "a compressed string misstates its size");
        budget.reserve(declaredSize);
        byte[] plain = new byte[declaredSize];
        int written = 0;
        for (int at = 0; at < block.length; ) {
            int control = block[at++] & 0xFF;
            int length = control < 32 ? control + 1 : 2 + (control >> 5);
            require(block.length - at >= (control < 32 ? length : control >> 5 == 7 ? 2 : 1), CORRUPT);
            if (control < 32) {
                require(length <= declaredSize - written, CORRUPT);
                copy(block, at, plain, written, length);
                at += length;
            } else {
                length += control >> 5 == 7 ? block[at++] & 0xFF : 0;
                int distance = 1 + (((control & 31) << 8) | (block[at++] & 0xFF));
                require(distance <= written && length <= declaredSize - written, CORRUPT);
                if (distance >= Long.BYTES) {
                    copy(plain, written - distance, plain, written, length);
                } else {
                    repeat(plain, written, distance, length);
                }
            }
            written += length;
        }
        require(written == declaredSize, CORRUPT);
        return plain;
    }

    // Copies a run. Most are short, so two words with no loop are quickest; what they write past the run is overwritten
    // later.
    private static void copy(byte[] source, int from, byte[] plain, int to, int length) {
        if (length <= 2 * Long.BYTES && from <= source.length - 2 * Long.BYTES && to <= plain.length - 2 * Long.BYTES) {
            LittleEndian.putLong(plain, to, LittleEndian.getLong(source, from));
            LittleEndian.putLong(plain, to + Long.BYTES, LittleEndian.getLong(source, from + Long.BYTES));
        } else if (source != plain || to - from >= length) {
            System.arraycopy(source, from, plain, to, length);
        } else {
            repeat(plain, to, to - from, length);
        }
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
