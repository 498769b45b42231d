package dev.thaw.persistence;

import dev.thaw.config.Directives;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where snapshots go, when one is due, and how the last one went. */
final class RdbSaves {
    private static final Logger LOG = LoggerFactory.getLogger(RdbSaves.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

    private final PersistenceContext context;
    private final OverwriteProtection protection;
    private final Consumer<Path> onSaved;
    private @Nullable LockFile lock;
    private long savedChanges;
    private Instant lastSave;
    private long lastSaveNanos;
    private long lastFailureNanos;
    private Optional<String> failure = Optional.empty();
    private long lastSeconds = -1;
    private long count;

    RdbSaves(PersistenceContext context, OverwriteProtection protection, Consumer<Path> onSaved) {
        this.onSaved = onSaved;
        this.context = context;
        this.protection = protection;
        this.lastSave = context.time().clock().instant();
        this.lastSaveNanos = context.time().nanos();
    }

    /** The data as it is now needs no saving. */
    void markClean() {
        savedChanges = context.keyspace().changes();
    }

    long unsavedChanges() {
        return context.keyspace().changes() - savedChanges;
    }

    boolean areAutomatic() {
        return !context.settings().get(Directives.SAVE).isEmpty();
    }

    boolean isDue() {
        long now = context.time().nanos();
        long seconds = TimeUnit.NANOSECONDS.toSeconds(now - lastSaveNanos);
        return unsavedChanges() > 0
                && (failure.isEmpty() || now - lastFailureNanos >= RETRY_DELAY.toNanos())
                && context.settings().get(Directives.SAVE).stream()
                        .anyMatch(point -> seconds >= point.seconds() && unsavedChanges() >= point.changes());
    }

    Optional<String> failure() {
        return failure;
    }

    Instant lastSave() {
        return lastSave;
    }

    /** Takes the right to write the snapshot, and returns where that is. */
    Path lock() throws IOException {
        Path file = protection.targetFor(context.settings().snapshotFile());
        if (lock == null || !lock.covers(file)) {
            release();
            lock = LockFile.take(file, context.settings().get(Directives.PORT));
        }
        return file;
    }

    void release() {
        if (lock != null) {
            lock.release();
            lock = null;
        }
    }

    /** A save of the data as it is now. Empty, with the failure noted, if it cannot even begin. */
    Optional<SnapshotJob.Purpose> prepare() {
        try {
            return Optional.of(new Save(
                    lock(), context.keyspace().changes(), context.time().nanos()));
        } catch (IOException cause) {
            noteFailure(cause);
            return Optional.empty();
        }
    }

    void describe(BiConsumer<String, Object> fields) {
        fields.accept("rdb_changes_since_last_save", unsavedChanges());
        fields.accept("rdb_last_save_time", lastSave.getEpochSecond());
        fields.accept("rdb_last_bgsave_status", failure.isEmpty() ? "ok" : "err");
        fields.accept("rdb_last_bgsave_time_sec", lastSeconds);
        fields.accept("rdb_saves", count);
    }

    private void noteFailure(IOException cause) {
        failure = Optional.of(Disk.explain(cause));
        lastFailureNanos = context.time().nanos();
        LOG.error("Cannot save the snapshot: {}.", failure.get());
    }

    private final class Save implements SnapshotJob.Purpose {
        private final Path file;
        private final long changes;
        private final long startedAt;

        Save(Path file, long changes, long startedAt) {
            this.file = file;
            this.changes = changes;
            this.startedAt = startedAt;
        }

        @Override
        public FileSink open(Disk disk) throws IOException {
            return new AtomicFile(disk, file);
        }

        @Override
        public boolean isAofBase() {
            return false;
        }

        @Override
        public void beforeReplacing() throws IOException {
            protection.keepOriginalOf(file);
        }

        @Override
        public void succeeded() {
            protection.noteSaved(file);
            onSaved.accept(file);
            savedChanges = changes;
            lastSave = context.time().clock().instant();
            lastSaveNanos = context.time().nanos();
            lastSeconds = TimeUnit.NANOSECONDS.toSeconds(lastSaveNanos - startedAt);
            failure = Optional.empty();
            count++;
            LOG.info("Saved {}.", file);
        }

        @Override
        public void failed(IOException cause) {
            noteFailure(cause);
        }
    }
}
