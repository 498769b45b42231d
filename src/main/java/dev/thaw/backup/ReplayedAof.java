package dev.thaw.backup;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.engine.OfflineEngine;
import dev.thaw.family.Catalog;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.keyspace.PointInTimeView;
import dev.thaw.memory.HeapGuard;
import dev.thaw.memory.NoRoomException;
import dev.thaw.persistence.AofFiles;
import dev.thaw.persistence.AofHistory;
import dev.thaw.persistence.AofReplay;
import dev.thaw.persistence.StorageException;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.snapshot.Reading;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.value.Deadline;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/** The data that an AOF leaves, replayed by a real engine. Each key leaves that engine as it is given out. */
final class ReplayedAof implements Snapshot {
    private static final int COMMANDS_PER_PROGRESS = 1024;

    private final AofFiles files;
    private final BackupOptions options;
    private final Instant startedAt = Instant.now();
    private final OfflineEngine engine;
    private final ToLongBiFunction<Bytes, Value> sizer = DumpEncoder.newSizer();
    private Metadata metadata = new Metadata();
    private AofHistory history = new AofHistory();
    private @Nullable PointInTimeView keys;
    private long keyCount;
    private long keysGiven;

    private ReplayedAof(AofFiles files, BackupOptions options) {
        this.files = files;
        this.options = options;
        InstantSource timeOfCommand = () -> history.lastTime().orElse(startedAt);
        this.engine = new OfflineEngine(
                Catalog.COMMANDS, timeOfCommand.withZone(ZoneOffset.UTC), new HeapGuard(options.heap()));
    }

    static ReplayedAof of(AofFiles files, ReadOptions reading, BackupOptions options) throws SnapshotException {
        try {
            return Reading.of(files.name(), () -> new ReplayedAof(files, options).replayed(reading));
        } catch (NoRoomException | OutOfMemoryError exhausted) {
            throw new SnapshotException(
                    "The data of " + files.name() + " does not fit in a heap of "
                            + (options.heap().capacity() >> 20) + " MB, and an AOF is replayed in memory",
                    "raise -Xmx in JAVA_OPTS");
        } finally {
            options.progress().finish();
        }
    }

    AofHistory history() {
        return history;
    }

    @Override
    public Optional<Entry> next() {
        PointInTimeView.Item item = requireNonNull(keys).next();
        if (item == null) {
            return Optional.empty();
        }
        engine.keyspace().database(item.db()).remove(item.key(), KeyEvent.DEL);
        engine.keyspace().openKeys().close();
        keysGiven++;
        // Whoever reads a snapshot knows a module's value only as an opaque one.
        Value value = item.value() instanceof ModuleValue decoded ? decoded.asStored() : item.value();
        Entry entry = new Entry(
                item.db(),
                item.key(),
                value,
                Deadline.toInstant(item.deadline()),
                Duration.ZERO,
                OptionalInt.empty(),
                new Location(files.name(), Location.Unit.BYTES, 0),
                sizer.applyAsLong(item.key(), value),
                Optional.empty());
        metadata.count(entry);
        return Optional.of(entry);
    }

    @Override
    public Metadata metadata() {
        return metadata;
    }

    @Override
    public long totalBytes() {
        return files.size();
    }

    @Override
    public long bytesRead() {
        return keyCount == 0 ? files.size() : (long) ((double) keysGiven / keyCount * files.size());
    }

    @Override
    public void close() {
        engine.close();
    }

    private ReplayedAof replayed(ReadOptions reading) throws IOException, SnapshotException {
        boolean takesCommands = files.base().isEmpty() || loadBase(reading);
        Optional<Instant> time = takesCommands ? replayCommands() : Optional.empty();
        RdbAuxData left = engine.dataset().auxData(Map.of());
        metadata.setReplayed(time, left.scripts(), left.functionLibraries());
        engine.keyspace().setReplaying(true); // Expired keys are given out too, as from a snapshot.
        keyCount =
                engine.keyspace().databases().stream().mapToLong(Database::size).sum();
        keys = engine.keyspace().view(new Unchanging());
        return this;
    }

    /** Returns false if only part of the base was salvaged, to which later commands would give values that never were. */
    private boolean loadBase(ReadOptions reading) throws SnapshotException {
        KeyspaceLoad load = engine.keyspace().newLoad(false);
        ReadOptions whole =
                ReadOptions.inMemory(reading.verifyChecksum()).withBudget(new HeapGuard(options.heap()).newBudget());
        try (Snapshot base = Snapshot.open(files.parts().get(0), whole)) {
            metadata = base.metadata();
            Rewinding.requireNotAfter(options.rewind(), files.name(), metadata);
            try {
                load.addAll(base);
                return true;
            } catch (SnapshotException damage) {
                if (!options.salvages()) {
                    throw damage;
                }
                metadata.warn(damage.problem() + ". Salvaged the " + Figures.count(load.keys(), "key")
                        + " before that; the rest of the base and all later commands are missing.");
                return false;
            } finally {
                engine.dataset().replace(load, metadata);
            }
        }
    }

    /** Returns the time at which the data was so, if the commands tell. */
    private Optional<Instant> replayCommands() throws IOException, SnapshotException {
        AofReplay replay = new AofReplay(
                engine.keyspace(),
                engine.dataset(),
                files,
                metadata.length(),
                new AofReplay.Options(options.salvages(), options.rewind(), metadata::warn));
        history = replay.history();
        try {
            int[] turn = {0};
            while (!replay.advance(() -> ++turn[0] % COMMANDS_PER_PROGRESS != 0)) {
                options.progress().update(replay.bytesRead(), files.size());
            }
        } catch (StorageException refusal) {
            throw Backup.asSnapshotException(refusal);
        } finally {
            replay.close();
        }
        replay.cutOff().ifPresent(found -> metadata.warn(found.describe()));
        Rewinding.checkOutcome(options.rewind(), files.name(), replay, metadata);
        return history.lastTime().or(() -> Optional.of(startedAt).filter(unused -> replay.isTyped()));
    }

    /** The only change under the view is the removal of the key that it has just given. */
    private static final class Unchanging implements PointInTimeView.Listener {
        @Override
        public void takeEarly(PointInTimeView.Item item) {
            throw new IllegalStateException("A key has changed after the replay.");
        }

        @Override
        public void finishCurrent() {}
    }
}
