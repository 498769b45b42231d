package dev.thaw.rdb;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;

/** A snapshot on disk, in one file or several, open for reading its keys once, in order. */
public final class Snapshot implements AutoCloseable {
    private final Metadata metadata = new Metadata();
    private final boolean verifyChecksum;
    private final Queue<Path> laterFiles;
    private SnapshotFile current;
    private long totalBytes;
    private long bytesOfEarlierFiles;

    private Snapshot(Path named, boolean verifyChecksum) throws SnapshotException {
        this.verifyChecksum = verifyChecksum;
        this.laterFiles = new ArrayDeque<>(ShardSet.filesOf(named, metadata));
        for (Path file : laterFiles) {
            totalBytes += SnapshotFile.reading(file, () -> Files.size(file));
        }
        this.current = new SnapshotFile(laterFiles.remove(), metadata, verifyChecksum);
    }

    /** On return, the metadata has the fields with which the snapshot starts, such as its time. */
    public static Snapshot open(Path file, boolean verifyChecksum) throws SnapshotException {
        Snapshot snapshot = new Snapshot(file, verifyChecksum);
        try {
            if (snapshot.laterFiles.isEmpty()) {
                ShardSet.requireWhole(file, snapshot.metadata);
            }
            return snapshot;
        } catch (SnapshotException partial) {
            snapshot.close();
            throw partial;
        }
    }

    /** The next key, or empty once the whole snapshot has been read and found sound. */
    public Optional<Entry> next() throws SnapshotException {
        Optional<Entry> entry = current.next();
        while (entry.isEmpty() && !laterFiles.isEmpty()) {
            current.close();
            SnapshotFile following = new SnapshotFile(laterFiles.remove(), metadata, verifyChecksum);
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
