package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.memory.HeapGuard;
import dev.thaw.memory.NoRoomException;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.persistence.StorageException;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where a server's first data comes from: what its storage holds, or else an application's seed. */
record InitialLoad(
        StartupFiles startup, Optional<Embedding.Seed> source, ReadOptions options, HeapGuard heap, boolean salvages) {
    private static final Logger LOG = LoggerFactory.getLogger(InitialLoad.class);

    static InitialLoad find(Settings settings, Optional<Embedding> embedding, HeapGuard heap) throws ServerException {
        try {
            StartupFiles startup = embedding.isEmpty() || StartupFiles.isAskedFor(settings)
                    ? new StartupFiles(settings, new Disk())
                    : StartupFiles.none(settings);
            Optional<Embedding.Seed> stored = startup.snapshot().map(file -> options -> {
                LOG.info("Loading {}.", file);
                return Snapshot.open(file, options);
            });
            // An AOF must be replayed over its own, whole base, so it rules out a seed and a salvage. The data
            // would be wrong, and the next AOF rewrite would destroy what had been left out.
            boolean fresh = !startup.replaysAof();
            return new InitialLoad(
                    startup,
                    stored.or(() -> embedding.flatMap(Embedding::seed).filter(seed -> fresh)),
                    ReadOptions.inMemory(settings.get(Directives.RDBCHECKSUM)),
                    heap,
                    fresh && settings.get(Directives.SALVAGE));
        } catch (StorageException unusable) {
            throw new ServerException(requireNonNull(unusable.getMessage()));
        }
    }

    /** Opens the snapshot at start-up. On failure it releases the files itself, since no server exists yet to do so. */
    Optional<Snapshot> openFirst() throws ServerException {
        try {
            return open();
        } catch (ServerException failure) {
            startup.release();
            throw failure;
        }
    }

    Optional<Snapshot> open() throws ServerException {
        try {
            return source.isEmpty()
                    ? Optional.empty()
                    : Optional.of(source.get().open(options.withBudget(heap.newBudget(heap::hasRoomToFinish))));
        } catch (NoRoomException refused) {
            throw new ServerException("There is no memory to open the snapshot; raise -Xmx in JAVA_OPTS.");
        } catch (SnapshotException unreadable) {
            throw new ServerException(requireNonNull(unreadable.getMessage()));
        }
    }
}
