package dev.thaw.rdb;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A snapshot on disk, open for reading its keys once, in order. */
public final class Snapshot implements AutoCloseable {
    private final Path file;
    private final InputStream in;
    private final long size;
    private final ByteSource source;
    private final Metadata metadata = new Metadata();
    private final RdbReader reader;

    private Snapshot(Path file, boolean verifyChecksum) throws IOException, SnapshotException {
        this.file = file;
        this.size = Files.size(file);
        this.in = Files.newInputStream(file);
        this.source = new ByteSource(in, size);
        try {
            this.reader = new RdbReader(file, source, metadata, verifyChecksum);
        } catch (IOException | SnapshotException failure) {
            in.close();
            throw failure;
        }
    }

    public static Snapshot open(Path file, boolean verifyChecksum) throws SnapshotException {
        try {
            return new Snapshot(file, verifyChecksum);
        } catch (IOException failure) {
            throw SnapshotException.unreadable(file, failure);
        }
    }

    /** The next key, or empty once the whole snapshot has been read and found sound. */
    public Optional<Entry> next() throws SnapshotException {
        try {
            return reader.next();
        } catch (IOException failure) {
            throw SnapshotException.unreadable(file, failure);
        }
    }

    public Metadata metadata() {
        return metadata;
    }

    public long totalBytes() {
        return size;
    }

    public long bytesRead() {
        return source.offset();
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
