package dev.thaw.backup;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;

/** A snapshot with no keys left to give, either because they have been taken or because damage comes first. */
record Spent(Optional<SnapshotException> damage, Metadata metadata, long totalBytes) implements Snapshot {
    @Override
    public Optional<Entry> next() throws SnapshotException {
        if (damage.isPresent()) {
            throw damage.get();
        }
        return Optional.empty();
    }

    @Override
    public long bytesRead() {
        return totalBytes;
    }

    @Override
    public void close() {}
}
