package dev.thaw.snapshot;

import dev.thaw.rdb.encoding.BulkInputStream;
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
final class TemporaryFile implements Closeable {
    private final RandomAccessFile file;
    private long size;

    TemporaryFile() throws IOException {
        File path = Files.createTempFile("thaw-unpacked", null).toFile();
        file = new RandomAccessFile(path, "rw");
        if (!path.delete()) { // Windows keeps the name of an open file.
            path.deleteOnExit();
        }
    }

    static Path directory() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    synchronized long size() {
        return size;
    }

    synchronized void append(byte[] bytes, int length) throws IOException {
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
