package dev.thaw.rdb.encoding;

import static dev.thaw.packed.MalformedDataException.require;

import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import com.ning.compress.lzf.impl.VanillaChunkEncoder;
import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;

/** The raw LZF blocks in which snapshots hold longer strings. */
final class Lzf {
    private static final int TRUSTED_SIZE = 1 << 16;
    private static final VanillaChunkDecoder DECODER = new VanillaChunkDecoder();

    private Lzf() {}

    static byte[] expand(byte[] block, int declaredSize) {
        require(
                declaredSize <= TRUSTED_SIZE || declaredSize == expandedSize(block),
                "a compressed string misstates its size");
        byte[] plain = new byte[declaredSize];
        try {
            DECODER.decodeChunk(block, 0, block.length, plain, 0, declaredSize);
        } catch (LZFException corrupt) {
            throw new MalformedDataException("a compressed string is corrupt");
        }
        return plain;
    }

    /** Adds up the runs without copying them. */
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

        /** The result is good until the next call. */
        Bytes compress(Bytes plain) {
            int worstSize = plain.length() + plain.length() / 16 + 32;
            block = block.length < worstSize ? new byte[2 * worstSize] : block;
            return Bytes.wrap(block, 0, tryCompress(plain.toSharedArray(), 0, plain.length(), block, 0));
        }
    }
}
