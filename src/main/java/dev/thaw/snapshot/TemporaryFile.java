package dev.thaw.snapshot;

import dev.thaw.bytes.Figures;
import dev.thaw.rdb.encoding.BulkInputStream;
import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that loses its name at once, so that nothing is left behind however the process ends. It is no channel, since
 * interrupting one reader of a channel closes it for all.
 */
public final class TemporaryFile implements Closeable {
    // So much of the disk is left to everything else. The free space is looked up each time the file grows by a quarter
    // of it.
    private static final long RESERVE = 64 << 20;

    private final RandomAccessFile file;
    private long size;
    private long nextSpaceCheck = RESERVE / 4;

    public TemporaryFile() throws IOException {
        File path = Files.createTempFile("thaw-unpacked", null).toFile();
        file = new RandomAccessFile(path, "rw");
        if (!path.delete()) { // Windows keeps the name of an open file.
            path.deleteOnExit();
        }
    }

    static Path directory() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    public synchronized long size() {
        return size;
    }

    public synchronized void append(byte[] bytes, int length) throws IOException {
        if (size + length > nextSpaceCheck) {
            nextSpaceCheck = size + length + RESERVE / 4;
            long free = directory().toFile().getUsableSpace();
            if (free < length + RESERVE) {
                throw new IOException("only " + Figures.size(free) + " are free there, after " + Figures.size(size)
                        + " have been written");
            }
        }
        file.seek(size);
        file.write(bytes, 0, length);
        size += length;
    }

    InputStream open(long from, long to) {
        return new BulkInputStream() {
            private long position = from;

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (position >= to) {
                    return -1;
                }
                int count = (int) Math.min(length, to - position);
                readAt(position, target, offset, count);
                position += count;
                return count;
            }
        };
    }

    public RandomAccessBytes map(long start, long length) throws IOException {
        return new MappedFile(channel(), start, length);
    }

    FileChannel channel() {
        return file.getChannel();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private synchronized void readAt(long position, byte[] target, int offset, int length) throws IOException {
        file.seek(position);
        file.readFully(target, offset, length);
    }
}
