package dev.thaw.snapshot;

import static java.util.Objects.requireNonNull;

import dev.thaw.jsonl.JsonLinesReader;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.KeyReader;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.PlainStrings;
import dev.thaw.rdb.RdbReader;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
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
    private final KeyReader reader;
    private final AtomicLong bytesRead = new AtomicLong();

    /** Takes over the stream. The path is only its name. */
    SnapshotFile(Path path, InputStream disk, long size, Metadata metadata, ReadOptions options)
            throws SnapshotException {
        this.path = path;
        this.disk = disk;
        try {
            this.reader = reading(path, () -> {
                DecodedInput content = DecodedInput.from(path, new Counting(), size, metadata::warn);
                if (content.kind() != DecodedInput.Kind.RDB && content.kind() != DecodedInput.Kind.JSON_LINES) {
                    throw content.refusal(path);
                }
                return content.kind() == DecodedInput.Kind.RDB
                        ? new RdbReader(
                                path,
                                Header.parse(content.start().slice(0, Header.SIZE))
                                        .orElseThrow(),
                                content.bytes(),
                                content.size(),
                                content.wrapped(),
                                metadata,
                                options)
                        : new JsonLinesReader(path, content.bytes(), metadata, options);
            });
        } catch (SnapshotException | NoRoomException failure) {
            closeDisk();
            throw failure;
        }
    }

    static SnapshotFile open(Path path, Metadata metadata, ReadOptions options) throws SnapshotException {
        if (Files.isDirectory(path)) {
            throw new SnapshotException(path + " is not a snapshot: it is a directory", "name a file in it");
        }
        long size = reading(path, () -> Files.isRegularFile(path) ? Files.size(path) : ByteSource.UNKNOWN_SIZE);
        return new SnapshotFile(path, reading(path, () -> Files.newInputStream(path)), size, metadata, options);
    }

    /** What the aux fields at the start of a file say. */
    static Metadata leadingFieldsOf(Path path) throws SnapshotException {
        Metadata metadata = new Metadata();
        open(path, metadata, ReadOptions.inMemory(false)).close();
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

    /** How much of the file has been read, counted before any decompression. */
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
                throw new UncheckedIOException(failure); // A decompressor would take an IOException for corrupt data.
            }
        }
    }
}
