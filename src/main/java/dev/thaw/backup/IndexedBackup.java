package dev.thaw.backup;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.OnConflict;
import dev.thaw.inplace.ShardScan;
import dev.thaw.inplace.SnapshotIndex;
import dev.thaw.inplace.StoredKey;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.memory.HeapGuard;
import dev.thaw.platform.FileStamp;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A backup that is served in place. It gives no keys, but an {@link #index} of where they lie. Its shards are scanned side
 * by side on threads of their own, and {@link #next} waits for those. Once it has been read, it can be read again at no cost.
 */
public final class IndexedBackup implements Snapshot {
    private static final String THREAD_NAME = "thaw-index";

    private final Backup backup;
    private final BackupOptions options;
    private final long seed = ThreadLocalRandom.current().nextLong();
    private final HeapGuard heap;
    private final List<ShardIndexer> indexers = new ArrayList<>();
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private final Metadata opening;
    private final List<FileStamp> stamps;
    private long expiryCutoff;

    private record Outcome(SnapshotIndex index, Metadata metadata, Optional<SnapshotException> damage) {}

    /** Takes over the backup, unpacks what must be, and opens the shard that gives the backup its time. */
    IndexedBackup(Backup backup, BackupOptions options, ReadOptions reading, HeapGuard heap) throws SnapshotException {
        this.backup = backup;
        this.options = options;
        this.stamps = backup.inputs().stream().map(FileStamp::of).toList();
        this.heap = heap;
        ShardScan.Common common = new ShardScan.Common(seed, heap.newBudget(), options.keys());
        for (Shard shard : backup.mappableShards()) {
            indexers.add(
                    new ShardIndexer(shard, common, reading.withBudget(heap.newBudget(this::hasRoomFor)), options));
        }
        this.opening = indexers.get(options.onConflict() == OnConflict.LAST ? indexers.size() - 1 : 0)
                .open(indexers.size() == 1);
    }

    /** Starts the scan, which leaves out the keys that have expired by the cut-off. */
    public void start(long cutoff) {
        expiryCutoff = cutoff;
        int threads = Math.min(indexers.size(), Runtime.getRuntime().availableProcessors());
        ExecutorService pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, THREAD_NAME);
            thread.setDaemon(true);
            return thread;
        });
        AtomicInteger unfinished = new AtomicInteger(indexers.size());
        indexers.forEach(indexer -> pool.execute(() -> {
            try {
                if (!outcome.isDone()) {
                    indexer.scan(cutoff);
                }
                if (unfinished.decrementAndGet() == 0 && !outcome.isDone()) {
                    outcome.complete(join());
                }
            } catch (SnapshotException | RuntimeException | Error failure) {
                outcome.completeExceptionally(failure);
            }
        }));
        pool.shutdown();
    }

    @Override
    public boolean awaitNext(Duration patience) {
        return outcome.handle((result, failure) -> true)
                .completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public Optional<Entry> next() throws SnapshotException {
        try {
            Optional<SnapshotException> damage = outcome.join().damage;
            if (damage.isPresent()) {
                throw damage.get();
            }
            return Optional.empty();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof SnapshotException unreadable) {
                throw unreadable;
            }
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(failure.getCause());
        }
    }

    /** Where the keys lie, once {@link #next} has returned. Empty if it has thrown for more than damage that is salvaged. */
    public Optional<SnapshotIndex> index() {
        return result().map(Outcome::index);
    }

    /** Whether reading this again gives what a new load would, at this time. */
    public boolean isCurrentAt(long now) {
        return result().isPresent() && now >= expiryCutoff && stamps.stream().allMatch(FileStamp::isCurrent);
    }

    @Override
    public Metadata metadata() {
        return result().map(Outcome::metadata).orElse(opening);
    }

    @Override
    public long totalBytes() {
        return indexers.stream().mapToLong(ShardIndexer::totalBytes).sum();
    }

    @Override
    public long bytesRead() {
        return indexers.stream().mapToLong(ShardIndexer::bytesRead).sum();
    }

    /** Stops any scan. An index that is finished stays good. */
    @Override
    public void close() {
        outcome.cancel(false);
        indexers.forEach(ShardIndexer::close);
        backup.close();
    }

    private Optional<Outcome> result() {
        return outcome.isDone() && !outcome.isCompletedExceptionally() ? Optional.of(outcome.join()) : Optional.empty();
    }

    // Each scan asks for memory as it goes, which is also how it learns that it is no longer wanted.
    private boolean hasRoomFor(long bytes) {
        return !outcome.isDone() && heap.hasRoomToFinish(bytes);
    }

    private Outcome join() throws SnapshotException {
        List<Shard> scanned = new ArrayList<>();
        indexers.forEach(indexer -> scanned.addAll(indexer.scanned()));
        if (options.onConflict() == OnConflict.LAST) {
            Collections.reverse(scanned);
        }
        Conflicts conflicts = new Conflicts(options.onConflict(), Selection.ALL);
        try (MergedSnapshot merged = backup.merge(scanned, conflicts)) {
            Optional<SnapshotException> damage = Optional.empty();
            try {
                merged.skipKeys();
            } catch (SnapshotException damaged) {
                if (!options.salvages()) {
                    throw damaged;
                }
                damage = Optional.of(damaged);
            }
            SnapshotIndex index = SnapshotIndex.of(
                    indexers.stream().map(ShardIndexer::keys).toList(),
                    seed,
                    heap.newBudget(this::hasRoomFor),
                    (db, later, inOneSnapshot) -> settle(db, later, inOneSnapshot, merged, conflicts));
            conflicts.report(merged.metadata());
            return new Outcome(index, merged.metadata(), damage);
        } catch (UnreadableKeyException changed) {
            throw changed.inSnapshot();
        }
    }

    private boolean settle(int db, StoredKey later, boolean inOneSnapshot, MergedSnapshot merged, Conflicts conflicts)
            throws SnapshotException {
        if (inOneSnapshot) {
            throw SnapshotException.damaged(
                    later.location(),
                    later.head().key(),
                    "database " + db + " has this key twice",
                    "--in-place no --salvage yes serves the keys before that");
        }
        if (options.onConflict() == OnConflict.ERROR) {
            throw merged.repeated(later.location(), db, later.head().key());
        }
        conflicts.countLeftOut();
        return options.onConflict() == OnConflict.LAST;
    }
}
