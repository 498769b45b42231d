package dev.thaw.rdb.encoding;

import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;

/**
 * What {@code lz4 -l} writes: a magic number, then blocks that each follow their size. There is neither a checksum nor
 * an end mark: the frame ends with the input, or at a number too large to be a size, such as the next frame's magic.
 */
final class LegacyLz4Frame extends BulkInputStream {
    private static final int BLOCK_SIZE = 8 << 20;
    private static final int LARGEST_STORED_BLOCK = BLOCK_SIZE + BLOCK_SIZE / 255 + 16;
    private static final int BEST_RATIO = 255;

    private final BufferedInputStream in;
    private byte[] block = new byte[0];
    private int position;
    private int limit;

    LegacyLz4Frame(BufferedInputStream in) throws IOException {
        this.in = in;
        Frames.readNumber(in, Integer.BYTES);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        while (position == limit) {
            if (!readBlock()) {
                return -1;
            }
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(block, position, target, offset, count);
        position += count;
        return count;
    }

    private boolean readBlock() throws IOException {
        if (Frames.peek(in, 1).length() == 0) {
            return false;
        }
        in.mark(Integer.BYTES);
        long size = Frames.readNumber(in, Integer.BYTES);
        if (size == 0 || size > LARGEST_STORED_BLOCK) {
            in.reset();
            return false;
        }
        byte[] stored = in.readNBytes((int) size);
        if (stored.length < size) {
            throw new EOFException();
        }
        int room = (int) Math.min(BLOCK_SIZE, size * BEST_RATIO);
        if (block.length < room) {
            block = new byte[room];
        }
        position = 0;
        limit = new Lz4Decompressor().decompress(stored, 0, stored.length, block, 0, block.length);
        if (limit < 0) {
            throw new IOException("a block is too large");
        }
        return true;
    }
}
