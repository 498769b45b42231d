package dev.thaw.snapshot;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.PlainStrings;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.ByteSource;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A snapshot in a stream, a file or several files, open for reading its keys once, in order. */
public final class Snapshot implements AutoCloseable {
    private final Metadata metadata;
    private final ReadOptions options;
    private final List<Path> files;
    private SnapshotFile current;
    private int filesOpened = 1;
    private long bytesOfEarlierFiles;
    private final long totalBytes;

    private Snapshot(Metadata metadata, ReadOptions options, List<Path> files, SnapshotFile first) {
        this.metadata = metadata;
        this.options = options;
        this.files = files;
        this.current = first;
        this.totalBytes =
                files.stream().mapToLong(file -> file.toFile().length()).sum();
    }

    public static Snapshot open(Path file, boolean verifyChecksum) throws SnapshotException {
        return open(file, ReadOptions.inMemory(verifyChecksum));
    }

    /** Opens a file. On return, the metadata has the aux fields with which the snapshot starts, such as its time. */
    public static Snapshot open(Path file, ReadOptions options) throws SnapshotException {
        Metadata metadata = new Metadata();
        List<Path> files = ShardSet.filesOf(file, metadata);
        return new Snapshot(metadata, options, files, SnapshotFile.open(files.get(0), metadata, options)).ifWhole(file);
    }

    /** Reads a snapshot from a stream, and takes over closing it. The name is for messages. */
    public static Snapshot read(Path name, InputStream content, ReadOptions options) throws SnapshotException {
        Metadata metadata = new Metadata();
        return new Snapshot(
                        metadata,
                        options,
                        List.of(),
                        new SnapshotFile(name, content, ByteSource.UNKNOWN_SIZE, metadata, options))
                .ifWhole(name);
    }

    public static Snapshot resource(ClassLoader loader, String name, ReadOptions options) throws SnapshotException {
        URL found = loader.getResource(name);
        if (found == null) {
            throw new SnapshotException("There is no resource " + name + " on the class path", "check its name");
        }
        // Opened as a file where possible, so that a Dragonfly snapshot can find its other shards.
        return found.getProtocol().equals("file")
                ? open(Path.of(URI.create(found.toString())), options)
                : read(Path.of(name), SnapshotFile.reading(Path.of(name), found::openStream), options);
    }

    private Snapshot ifWhole(Path name) throws SnapshotException {
        try {
            if (files.size() <= 1) {
                ShardSet.requireWhole(name, metadata);
            }
            return this;
        } catch (SnapshotException partial) {
            close();
            throw partial;
        }
    }

    /** The files that make up the snapshot: none, if it is read from a stream. */
    public List<Path> files() {
        return files;
    }

    /** The next key, or empty once the whole snapshot has been read and found sound. */
    public Optional<Entry> next() throws SnapshotException {
        Optional<Entry> entry = current.next();
        while (entry.isEmpty() && filesOpened < files.size()) {
            current.close();
            SnapshotFile following = SnapshotFile.open(files.get(filesOpened++), metadata, options);
            bytesOfEarlierFiles += current.bytesRead();
            current = following;
            entry = current.next();
        }
        return entry;
    }

    /** A quicker way to some of the keys that directly follow the one that {@link #next} has just given, in its database. */
    public void passPlainStrings(PlainStrings.Sink sink) throws SnapshotException {
        current.passPlainStrings(sink);
    }

    public Metadata metadata() {
        return metadata;
    }

    /** The size on disk, which is 0 for a pipe. */
    public long totalBytes() {
        return totalBytes;
    }

    public long bytesRead() {
        return bytesOfEarlierFiles + current.bytesRead();
    }

    @Override
    public void close() {
        current.close();
    }
}
