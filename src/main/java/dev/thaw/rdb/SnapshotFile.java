package dev.thaw.rdb;

import static java.util.Objects.requireNonNull;

import dev.thaw.rdb.encoding.BulkInputStream;
import dev.thaw.rdb.encoding.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** One file of a snapshot, open for reading. */
final class SnapshotFile implements AutoCloseable {
    private final Path path;
    private final InputStream disk;
    private final RdbReader reader;
    private final AtomicLong bytesRead = new AtomicLong();

    SnapshotFile(Path path, Metadata metadata, boolean verifyChecksum) throws SnapshotException {
        if (Files.isDirectory(path)) {
            throw new SnapshotException(path + " is not a snapshot: it is a directory", "name a file in it");
        }
        this.path = path;
        this.disk = reading(path, () -> Files.newInputStream(path));
        try {
            this.reader = reading(path, () -> {
                long size = Files.isRegularFile(path) ? Files.size(path) : ByteSource.UNKNOWN_SIZE;
                return new RdbReader(path, Unwrapped.from(path, new Counting(), size), metadata, verifyChecksum);
            });
        } catch (SnapshotException failure) {
            closeDisk();
            throw failure;
        }
    }

    /** What the aux fields at the start of a file say. */
    static Metadata leadingFieldsOf(Path path) throws SnapshotException {
        Metadata metadata = new Metadata();
        new SnapshotFile(path, metadata, false).close();
        return metadata;
    }

    Optional<Entry> next() throws SnapshotException {
        return reading(path, reader::next);
    }

    void passPlainStrings(PlainStrings.Sink sink) throws SnapshotException {
        reading(path, () -> {
            reader.passPlainStrings(sink);
            return sink;
        });
    }

    /** Of the file as it lies on disk. */
    long bytesRead() {
        return bytesRead.get();
    }

    @Override
    public void close() {
        reader.close();
        closeDisk();
    }

    private void closeDisk() {
        try {
            disk.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    interface Reading<T> {
        T get() throws IOException, SnapshotException;
    }

    static <T> T reading(Path path, Reading<T> action) throws SnapshotException {
        try {
            return action.get();
        } catch (IOException failure) {
            throw SnapshotException.unreadable(path, failure);
        } catch (UncheckedIOException failure) {
            throw SnapshotException.unreadable(path, requireNonNull(failure.getCause()));
        }
    }

    private final class Counting extends BulkInputStream {
        @Override
        public int read(byte[] target, int offset, int length) {
            try {
                int count = disk.read(target, offset, length);
                bytesRead.addAndGet(Math.max(0, count));
                return count;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure); // Or a decompressor above would take it for corrupt data.
            }
        }
    }
}
