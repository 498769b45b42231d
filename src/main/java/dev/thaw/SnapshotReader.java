package dev.thaw;

import dev.thaw.backup.Backup;
import dev.thaw.backup.BackupOptions;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keys of a snapshot, one at a time, with no server. Expired keys come too. Damage is a {@link ThawException} when
 * it is reached, so a snapshot is known to be sound only once {@link #hasNext} has returned false.
 */
public final class SnapshotReader implements Iterator<SnapshotEntry>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotReader.class);

    private final List<Backup.Input> inputs;
    private final Snapshot snapshot;
    // Kept only once a second shard has begun, so that a single snapshot of any size is read in constant memory.
    private @Nullable Fingerprints seen;
    private long keys;
    private boolean ended;
    private Optional<Entry> next = Optional.empty();

    private SnapshotReader(List<Backup.Input> inputs) throws SnapshotException {
        this.inputs = inputs;
        this.snapshot = openAfresh();
    }

    /**
     * Opens a backup in any form that Thaw reads: a snapshot, JSON Lines, a data directory, a directory of shards, an
     * archive, or an AOF, which is first replayed in memory.
     */
    public static SnapshotReader open(Path file) {
        return openShards(List.of(file));
    }

    /** Opens several backups as one data set. A key that two of them have is an error when it is reached. */
    public static SnapshotReader openShards(List<Path> files) {
        return Failures.open(() -> new SnapshotReader(inputsOf(files)));
    }

    /** Sentences on what has been passed over or is in doubt so far. They are also logged at the end. */
    public List<String> warnings() {
        return List.copyOf(snapshot.metadata().findings());
    }

    @Override
    public boolean hasNext() {
        try {
            if (next.isEmpty() && !ended) {
                next = read();
            }
            return next.isPresent();
        } catch (SnapshotException failure) {
            throw new ThawException(failure);
        }
    }

    @Override
    public SnapshotEntry next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        SnapshotEntry entry = new SnapshotEntry(next.orElseThrow());
        next = Optional.empty();
        return entry;
    }

    @Override
    public void close() {
        snapshot.close();
    }

    static List<Backup.Input> inputsOf(List<Path> files) {
        if (files.isEmpty()) {
            throw new IllegalArgumentException("A data set needs at least one file.");
        }
        return Backup.Input.of(List.copyOf(files));
    }

    private Snapshot openAfresh() throws SnapshotException {
        return Backup.open(inputs, BackupOptions.DEFAULT, ReadOptions.inMemory(true));
    }

    private Optional<Entry> read() throws SnapshotException {
        Entry entry = snapshot.next().orElse(null);
        if (entry == null) {
            ended = true;
            warnings().forEach(warning -> LOG.warn("{}", warning));
            return Optional.empty();
        }
        if (snapshot.isMerged() && !seenKeys().add(entry.db(), entry.key())) {
            throw snapshot.repeated(entry.at(), entry.db(), entry.key());
        }
        keys++;
        return Optional.of(entry);
    }

    private Fingerprints seenKeys() throws SnapshotException {
        if (seen == null) {
            Fingerprints first = new Fingerprints(0);
            try (Snapshot again = openAfresh()) {
                for (long i = 0; i < keys; i++) {
                    again.next().ifPresent(entry -> first.add(entry.db(), entry.key()));
                }
            }
            seen = first;
        }
        return seen;
    }
}
