package dev.thaw.snapshot;

import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;

/**
 * A stretch of a file, mapped into memory. It outlasts the file's name and the channel that it was made from. A positional
 * read would be safer, but costs ten times as much.
 *
 * <p>Touching a page that has been cut off the file is a fault. The JVM skips the access, and throws {@link InternalError}
 * whenever the thread next returns from the JVM's own code, which might be inside Pekko. So after each access that may
 * have failed, this makes such a call itself.
 */
final class MappedFile implements RandomAccessBytes {
    private static final int WINDOW_BITS = 30;
    private static final int WINDOW_SIZE = 1 << WINDOW_BITS;

    // Put where a copy ends. Finding it there afterwards shows that the copy may have stopped short.
    private static final byte UNWRITTEN = (byte) 0xB7;

    // ByteBuffer copies fewer bytes than this one by one, and then a fault leaves any value.
    private static final int SHORTEST_BULK_COPY = 8;

    private static final int CACHE_LINE = 64;

    private final MappedByteBuffer[] windows;
    private final long size;

    @SuppressWarnings("unused") // Stored only so that the reads of a prefetch are not optimised away.
    private int prefetched;

    MappedFile(FileChannel file, long start, long size) throws IOException {
        if (file.size() < start + size) {
            throw cut();
        }
        this.size = size;
        this.windows = new MappedByteBuffer[(int) (size >>> WINDOW_BITS) + 1];
        for (int i = 0; i < windows.length; i++) {
            long from = (long) i << WINDOW_BITS;
            windows[i] = file.map(FileChannel.MapMode.READ_ONLY, start + from, Math.min(WINDOW_SIZE, size - from));
        }
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long offset, byte[] target, int at, int length) throws IOException {
        int start = (int) offset & (WINDOW_SIZE - 1);
        int count = Math.min(length, WINDOW_SIZE - start);
        try {
            target[at + count - 1] = UNWRITTEN;
            windows[(int) (offset >>> WINDOW_BITS)].get(start, target, at, count);
            if (target[at + count - 1] == UNWRITTEN || count < SHORTEST_BULK_COPY) {
                raisePendingFault();
            }
        } catch (InternalError fault) {
            throw cut();
        }
        if (count < length) {
            read(offset + count, target, at + count, length - count);
        }
    }

    @Override
    public void prefetch(long[] offsets, int from, int to) {
        try {
            int sum = 0;
            for (int i = from; i < to; i++) {
                sum += byteAt(offsets[i]) + byteAt(Math.min(size - 1, offsets[i] + CACHE_LINE));
            }
            prefetched = sum;
            raisePendingFault();
        } catch (InternalError fault) {
            // The read that follows meets the fault again, and reports it.
        }
    }

    private byte byteAt(long offset) {
        return windows[(int) (offset >>> WINDOW_BITS)].get((int) offset & (WINDOW_SIZE - 1));
    }

    // No compiler allocates an array of arrays itself when their number is not a constant.
    private void raisePendingFault() {
        prefetched = new byte[(int) (size >>> 62)][0].length;
    }

    private static IOException cut() {
        return new IOException("it has been cut short since it was opened, or its disk has failed");
    }
}
