package dev.thaw.backup;

import static java.util.Objects.requireNonNull;

import dev.thaw.inplace.ShardScan;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.snapshot.Spool;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Scans one shard of an {@link IndexedBackup}. Any thread may ask how far it has got, or close it. */
final class ShardIndexer {
    private final Shard shard;
    private final ShardScan keys;
    private final ReadOptions reading;
    private final BackupOptions options;
    private final List<Shard> scanned = new ArrayList<>();
    private volatile @Nullable Snapshot current;

    ShardIndexer(Shard shard, ShardScan.Common common, ReadOptions reading, BackupOptions options) {
        Optional<SnapshotSource> file =
                shard instanceof Shard.Stored stored ? Optional.of(stored.file()) : Optional.empty();
        this.shard = shard;
        this.keys = new ShardScan(common, file, reading.budget());
        this.reading = file.isPresent() ? reading.withReferences(keys) : reading;
        this.options = options;
    }

    /** Returns the aux fields with which the shard starts. A salvage passes over a ruined shard if there are others. */
    Metadata open(boolean isOnlyShard) throws SnapshotException {
        Snapshot opened;
        try {
            opened = shard.open(reading, options);
        } catch (SnapshotException ruined) {
            if (!options.salvages() || isOnlyShard || !(shard instanceof Shard.Stored)) {
                throw ruined;
            }
            opened = new Spent(Optional.of(ruined), new Metadata(), shard.size());
        }
        current = opened;
        return opened.metadata();
    }

    void scan(long expiryCutoff) throws SnapshotException {
        if (current == null) {
            open(false);
        }
        try {
            for (Optional<Snapshot> next = Optional.ofNullable(current); next.isPresent(); ) {
                current = next.get();
                next = scan(next.get(), expiryCutoff);
            }
        } catch (UncheckedIOException noRoom) {
            throw Spool.noRoom(shard.name(), requireNonNull(noRoom.getCause()));
        } finally {
            close();
        }
    }

    ShardScan keys() {
        return keys;
    }

    /** What is left to know of each snapshot in the shard, once its keys have been taken. */
    List<Shard> scanned() {
        return scanned;
    }

    long totalBytes() {
        Snapshot snapshot = current;
        return snapshot == null ? shard.size() : snapshot.totalBytes();
    }

    long bytesRead() {
        Snapshot snapshot = current;
        return snapshot == null ? 0 : snapshot.bytesRead();
    }

    void close() {
        Optional.ofNullable(current).ifPresent(Snapshot::close);
    }

    /** Returns any snapshot that is joined on. */
    private Optional<Snapshot> scan(Snapshot snapshot, long expiryCutoff) throws SnapshotException {
        Optional<SnapshotException> damage = Optional.empty();
        try {
            keys.read(snapshot, expiryCutoff);
        } catch (SnapshotException damaged) {
            if (!options.salvages()) {
                throw damaged;
            }
            damage = Optional.of(damaged);
        }
        scanned.add(new Shard.Scanned(shard.name(), new Spent(damage, snapshot.metadata(), 0)));
        return snapshot.sequel();
    }
}
