package dev.thaw.snapshot;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Packaging;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.rdb.SnapshotException;
import java.util.List;
import java.util.Optional;

/** A snapshot in one file, or in the several of a Dragonfly set. */
final class StoredSnapshot implements Snapshot {
    private final Metadata metadata;
    private final ReadOptions options;
    private final List<SnapshotSource> files;
    private final long totalBytes;
    private SnapshotFile current;
    private int filesOpened = 1;
    private long bytesOfEarlierFiles;

    private StoredSnapshot(Metadata metadata, ReadOptions options, List<SnapshotSource> files, SnapshotFile first) {
        this.metadata = metadata;
        this.options = options;
        this.files = files;
        this.current = first;
        this.totalBytes = files.stream()
                .mapToLong(file -> file.isStream() ? 0 : file.size())
                .sum();
    }

    static Snapshot open(SnapshotSource source, ReadOptions options) throws SnapshotException {
        Metadata metadata = new Metadata();
        List<SnapshotSource> files = ShardSet.filesOf(source, metadata);
        return new StoredSnapshot(metadata, options, files, new SnapshotFile(files.get(0), metadata, options))
                .ifWhole();
    }

    @Override
    public Optional<Entry> next() throws SnapshotException {
        Optional<Entry> entry = current.next();
        while (entry.isEmpty() && filesOpened < files.size()) {
            current.close();
            SnapshotFile following = new SnapshotFile(files.get(filesOpened++), metadata, options);
            bytesOfEarlierFiles += current.bytesRead();
            current = following;
            entry = current.next();
        }
        return entry;
    }

    @Override
    public void passSmallRecords(SmallRecords.Sink sink) throws SnapshotException {
        current.passSmallRecords(sink);
    }

    @Override
    public Optional<Snapshot> sequel() throws SnapshotException {
        if (metadata.sequel() != Sequel.SNAPSHOT) {
            return Optional.empty();
        }
        Metadata next = new Metadata();
        current.readSequel(next);
        return Optional.of(new StoredSnapshot(next, options, List.of(files.get(files.size() - 1)), current).ifWhole());
    }

    @Override
    public Metadata metadata() {
        return metadata;
    }

    @Override
    public long totalBytes() {
        return totalBytes;
    }

    @Override
    public long bytesRead() {
        return bytesOfEarlierFiles + current.bytesRead();
    }

    @Override
    public void close() {
        current.close();
    }

    private Snapshot ifWhole() throws SnapshotException {
        try {
            if (files.size() == 1) {
                ShardSet.requireWhole(files.get(0).name(), metadata);
            } else {
                metadata.setPackaging(Packaging.DRAGONFLY_SET);
            }
            return this;
        } catch (SnapshotException partial) {
            close();
            throw partial;
        }
    }
}
