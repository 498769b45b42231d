package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import dev.thaw.backup.Backup;
import dev.thaw.backup.BackupOptions;
import dev.thaw.backup.IndexedBackup;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.InPlace;
import dev.thaw.config.Settings;
import dev.thaw.memory.HeapGuard;
import dev.thaw.memory.NoRoomException;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.persistence.StorageException;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.ClusterNode;
import dev.thaw.snapshot.KeyFilter;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where a server's first data comes from: what its storage holds, or else a backup to restore or an application's seed.
 *
 * @param isShared whether that is a backup of which a node of a cluster keeps only its own slots
 */
record InitialLoad(
        StartupFiles startup,
        Optional<Source> source,
        ReadOptions options,
        HeapGuard heap,
        boolean salvages,
        boolean isShared) {
    private static final long AUTO_IN_PLACE_ABOVE = 64 << 20;
    private static final Logger LOG = LoggerFactory.getLogger(InitialLoad.class);

    interface Source {
        Snapshot open(ReadOptions options, KeyFilter keys) throws SnapshotException;
    }

    static InitialLoad find(Settings settings, Optional<Embedding> embedding, HeapGuard heap, Progress progress)
            throws ServerException {
        try {
            StartupFiles startup = embedding.isEmpty() || StartupFiles.isAskedFor(settings)
                    ? new StartupFiles(settings, new Disk())
                    : StartupFiles.none(settings);
            ReadOptions options = ReadOptions.inMemory(settings.get(Directives.RDBCHECKSUM));
            InPlace inPlace = settings.get(BackupDirectives.IN_PLACE);
            // An AOF must be replayed over its own, whole base, so it rules out a seed and a salvage of that base. The
            // data would be wrong, and the next AOF rewrite would destroy what had been left out.
            if (startup.replaysAof()) {
                Optional<Source> base = startup.snapshot()
                        .map(file -> (reading, keys) -> inPlace == InPlace.YES
                                ? Backup.ofSnapshot(logged(List.of(file)).get(0), BackupOptions.DEFAULT)
                                        .index(reading, heap)
                                : Snapshot.open(logged(List.of(file)).get(0), reading));
                return new InitialLoad(startup, base, options, heap, false, false);
            }
            BackupOptions given = BackupOptions.from(settings, heap.heap(), progress);
            boolean isOpened = !settings.opened().isEmpty();
            BackupOptions how = startup.restores() || isOpened ? given : given.withoutRewind();
            Optional<Source> source = pathsOf(settings, startup)
                    .<Embedding.Seed>map(paths -> () -> Backup.Input.of(logged(paths)))
                    .or(() -> embedding.flatMap(Embedding::seed))
                    .map(seed -> (reading, keys) -> {
                        Backup backup = Backup.find(seed.find(), how.keeping(keys));
                        return inPlace == InPlace.YES
                                        || (inPlace == InPlace.AUTO && isOpened && isLargeSnapshot(backup))
                                ? backup.index(reading, heap)
                                : backup.readOnce(reading);
                    });
            return new InitialLoad(
                    startup,
                    source,
                    options,
                    heap,
                    how.salvages(),
                    startup.restores() || isOpened || startup.snapshot().isEmpty());
        } catch (StorageException unusable) {
            throw new ServerException(requireNonNull(unusable.getMessage()));
        }
    }

    // An AOF is replayed in memory in any case.
    private static boolean isLargeSnapshot(Backup backup) throws SnapshotException {
        return !backup.hasHistory() && backup.size() > AUTO_IN_PLACE_ABOVE;
    }

    private static Optional<List<Path>> pathsOf(Settings settings, StartupFiles startup) {
        if (startup.restores()) {
            return Optional.of(List.of(Path.of(settings.get(BackupDirectives.RESTORE))));
        }
        return settings.opened().size() > 1
                ? Optional.of(settings.opened())
                : startup.snapshot().map(List::of);
    }

    private static List<Path> logged(List<Path> paths) {
        paths.forEach(path -> LOG.info("Loading {}.", path));
        return paths;
    }

    /** The same server's data, from the snapshots of a checkpoint. */
    InitialLoad from(List<Path> shards) {
        Source saved =
                (reading, keys) -> Backup.open(Backup.Input.of(shards), BackupOptions.DEFAULT.keeping(keys), reading);
        return new InitialLoad(startup, Optional.of(saved), options, heap, false, true);
    }

    /** The node's slots are asked for only once keys are read, so they need not be known yet. */
    Optional<Snapshot> open(Clock clock, Optional<ClusterNode> node) throws ServerException {
        KeyFilter keys = node.filter(unused -> isShared)
                .<KeyFilter>map(own -> (db, key) -> db != 0 || own.slots().containsSlotOf(key))
                .orElse(KeyFilter.ALL);
        try {
            return source.isEmpty()
                    ? Optional.empty()
                    : Optional.of(source.get()
                            .open(options.withClock(clock).withBudget(heap.newBudget(heap::hasRoomToFinish)), keys));
        } catch (NoRoomException | OutOfMemoryError exhausted) {
            throw new ServerException("There is no memory to open the snapshot; raise -Xmx in JAVA_OPTS.");
        } catch (SnapshotException unreadable) {
            throw new ServerException(requireNonNull(unreadable.getMessage()));
        }
    }

    /** The scan of a backup that is served in place needs no actor, so at the start it runs while Pekko boots. */
    void startAnyScan(Snapshot snapshot, Clock clock) {
        if (snapshot instanceof IndexedBackup backup) {
            backup.start(startup.replaysAof() ? 0 : clock.millis());
        }
    }
}
