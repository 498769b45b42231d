package dev.thaw;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;

/**
 * The keys of a snapshot, one at a time, with no server. Expired keys come too. Damage is a {@link ThawException} when
 * it is reached, so a snapshot is known to be sound only once {@link #hasNext} has returned false.
 */
public final class SnapshotReader implements Iterator<SnapshotEntry>, AutoCloseable {
    private final Snapshot snapshot;
    private Optional<Entry> next = Optional.empty();

    private SnapshotReader(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    /** Opens a snapshot in any form that Thaw reads. */
    public static SnapshotReader open(Path file) {
        try {
            return new SnapshotReader(Snapshot.open(file, true));
        } catch (SnapshotException failure) {
            throw new ThawException(failure);
        }
    }

    @Override
    public boolean hasNext() {
        try {
            next = next.isPresent() ? next : snapshot.next();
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
}
