package dev.thaw.persistence;

import static dev.thaw.command.CommandException.check;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.command.Persistence;
import dev.thaw.command.ServerState;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Snapshot;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Coordinates snapshots and the log. At most one snapshot is being written at a time, whether a save or a log's base. */
public final class DiskPersistence implements Persistence {
    private static final Logger LOG = LoggerFactory.getLogger(DiskPersistence.class);

    private final ServerState server;
    private final Storage storage;
    private final Machinery machinery;
    private final Snapshots snapshots;
    private final AppendOnlyLog log;
    private Runnable onReady = () -> {};
    private boolean serving;
    private @Nullable LogReplay replay;
    private @Nullable SnapshotJob job;
    private boolean saveScheduled;
    private boolean rewriteScheduled;
    private boolean claimTried;

    public DiskPersistence(ServerState server, Storage storage, Machinery machinery) {
        this.server = server;
        this.storage = storage;
        this.machinery = machinery;
        this.snapshots = new Snapshots(server, storage.place());
        this.log = new AppendOnlyLog(server, machinery, storage.directory());
    }

    @Override
    public boolean replaysLog() {
        return !serving && storage.replaysLog();
    }

    @Override
    public void start(Metadata snapshot, Runnable whenReady) {
        if (serving) {
            if (isRunning(true)) {
                cancelJob();
            }
            log.restart();
            server.keyspace().countChanges(1);
            whenReady.run();
            return;
        }
        onReady = whenReady;
        starting(() -> {
            if (replaysLog()) {
                replay = new LogReplay(server, machinery.disk(), storage.logFiles(), snapshot.length());
                machinery.wakeUp().run();
            } else {
                beginServing();
            }
        });
    }

    @Override
    public boolean tick(BooleanSupplier hasTime) {
        LogReplay running = replay;
        if (running != null) {
            starting(() -> {
                if (running.advance(hasTime)) {
                    replay = null;
                    beginServing();
                }
            });
            return replay == null;
        }
        log.tick();
        if (job != null && job.isOver()) {
            finishJob();
        }
        if (job == null && serving && storage.usesDisk()) {
            startWhatIsDue();
        }
        return job == null || job.advance(hasTime);
    }

    @Override
    public void checkWritable(boolean aboutToWrite) {
        if (log.failure().isPresent()) {
            throw CommandException.withCode(
                    "MISCONF",
                    "Errors writing to the AOF file: " + log.failure().get());
        }
        if (!snapshots.areAutomatic() || !storage.usesDisk()) {
            return;
        }
        if (snapshots.failure().isPresent() && server.settings().get(Directives.STOP_WRITES_ON_BGSAVE_ERROR)) {
            throw CommandException.withCode(
                    "MISCONF",
                    "Redis is configured to save RDB snapshots, but it's currently unable to persist to disk: "
                            + snapshots.failure().get()
                            + ". Writes are refused until a save succeeds, or stop-writes-on-bgsave-error is turned off.");
        }
        if (aboutToWrite && !claimTried) {
            claimBeforeFirstWrite();
        }
    }

    @Override
    public void save() {
        checkMaySave();
        if (job != null) {
            finishJob();
        }
        if (!saveNow()) {
            throw saveFailure();
        }
    }

    @Override
    public void saveTo(Path file) {
        if (job != null) {
            finishJob();
        }
        Copy copy = new Copy(file);
        new SnapshotJob(server, machinery, copy).finish();
        check(copy.failure == null, "Cannot save " + file + ": " + copy.failure + ".");
    }

    @Override
    public Optional<CompletableFuture<FileChannel>> spool(Map<String, Object> fields) {
        if (job != null) {
            return Optional.empty();
        }
        Spool spool = new Spool(
                machinery.disk(),
                Optional.of(server.settings().directory()).filter(unused -> storage.usesDisk()),
                fields);
        begin(Optional.of(spool));
        return Optional.of(spool.outcome());
    }

    @Override
    public BooleanSupplier logMark() {
        return log.mark();
    }

    @Override
    public void replaceFile(Path file, Bytes content) {
        try (Replacement replacement =
                new Replacement(machinery.disk(), Files.exists(file) ? file.toRealPath() : file)) {
            replacement.append(content);
            replacement.commit();
        } catch (IOException cause) {
            throw CommandException.of("Cannot write " + file + ": " + Disk.explain(cause));
        }
    }

    @Override
    public boolean saveInBackground(boolean maySchedule, boolean mustSchedule) {
        checkMaySave();
        check(
                job == null || maySchedule || mustSchedule,
                "Another child process is active (AOF?): can't BGSAVE right now. Use BGSAVE SCHEDULE in order to schedule a BGSAVE whenever possible.");
        saveScheduled = job != null || mustSchedule;
        if (!saveScheduled && !begin(snapshots.prepare())) {
            throw saveFailure();
        }
        return !saveScheduled;
    }

    @Override
    public boolean rewriteLog(boolean mustSchedule) {
        checkUsesDisk();
        check(!isRunning(true), "Background append only file rewriting already in progress");
        rewriteScheduled = job != null || mustSchedule;
        check(
                rewriteScheduled || begin(log.prepareRewrite()),
                "Can't execute an AOF background rewriting. Please check the server logs for more information.");
        return !rewriteScheduled;
    }

    @Override
    public void reload() {
        save();
        try (Snapshot snapshot = Snapshot.open(snapshots.claim(), true)) {
            KeyspaceLoad load = server.keyspace().newLoad(false);
            for (Entry entry = snapshot.next().orElse(null);
                    entry != null;
                    entry = snapshot.next().orElse(null)) {
                load.add(entry.db(), entry.key(), entry.value(), entry.expiresAt(), entry.idle(), entry.frequency());
            }
            server.adopt(load, snapshot.metadata());
        } catch (IOException | SnapshotException failure) {
            throw CommandException.of("Error trying to load the RDB dump: " + failure.getMessage());
        }
    }

    @Override
    public void applySettings(boolean mustSchedule) {

        if (isRunning(true)) {
            cancelJob();
        }
        rewriteScheduled = false;
        if (!log.isOn()) {
            log.close();
            return;
        }
        checkUsesDisk();
        try {
            log.claim();
        } catch (StorageException failure) {
            throw CommandException.of(requireNonNull(failure.getMessage()));
        }
        rewriteLog(mustSchedule);
    }

    @Override
    public Instant lastSave() {
        return snapshots.lastSave();
    }

    @Override
    public void describe(BiConsumer<String, Object> fields) {
        long seconds =
                job == null ? -1 : TimeUnit.NANOSECONDS.toSeconds(server.time().nanos() - job.startedAt());
        snapshots.describe(fields);
        fields.accept("rdb_bgsave_in_progress", isRunning(false) ? 1 : 0);
        fields.accept("rdb_current_bgsave_time_sec", isRunning(false) ? seconds : -1);
        log.describe(fields);
        fields.accept("aof_rewrite_in_progress", isRunning(true) ? 1 : 0);
        fields.accept("aof_rewrite_scheduled", rewriteScheduled ? 1 : 0);
        fields.accept("aof_current_rewrite_time_sec", isRunning(true) ? seconds : -1);
    }

    @Override
    public boolean prepareToStop(Saving saving) {
        if (!serving || !storage.usesDisk()) {
            return true;
        }
        if (saving == Saving.ALWAYS) {
            checkUsesDisk();
        }
        boolean saves = saving == Saving.ALWAYS
                || (saving == Saving.IF_DUE && snapshots.areAutomatic() && snapshots.unsavedChanges() > 0);
        if (isRunning(false) && saving == Saving.IF_DUE && !saves) {
            finishJob(); // It was asked for, and no later save will stand in for it.
        }
        cancelJob();
        boolean logged = !log.isOn()
                || (log.syncNow() && log.isWhole())
                || (begin(log.prepareRewrite()) && finishJob() && log.isWhole());
        if (!logged || (saves && !saveNow())) {
            LOG.error(
                    "Not stopping, since that would lose data. Mend the disk and try again, or send SHUTDOWN NOSAVE FORCE.");
            return false;
        }
        if (snapshots.unsavedChanges() > 0 && !log.isOn()) {
            LOG.warn("Stopping with unsaved changes ({}), which are lost.", snapshots.unsavedChanges());
        }
        return true;
    }

    @Override
    public void close() {
        serving = false;
        if (replay != null) {
            replay.close();
            replay = null;
        }
        cancelJob();
        log.close();
        snapshots.release();
    }

    private interface StartStep {
        void take() throws IOException, StorageException;
    }

    private void starting(StartStep step) {
        try {
            step.take();
        } catch (IOException cause) {
            failToStart(StorageException.of(cause));
        } catch (StorageException failure) {
            failToStart(failure);
        } catch (OutOfMemoryError exhausted) {
            server.keyspace().databases().forEach(Database::clear);
            failToStart(new StorageException("The append-only log does not fit in the heap; raise -Xmx in JAVA_OPTS."));
        }
    }

    private void failToStart(StorageException failure) {
        close();
        server.clients().turnAllAway();
        storage.ready().completeExceptionally(failure);
    }

    private void beginServing() throws IOException, StorageException {
        if (log.isOn()
                && storage.continuesLog()
                && (replaysLog() || server.keyspace().isEmpty())) {
            log.resume();
        } else if (log.isOn() && !(begin(log.prepareRewrite()) && finishJob() && log.isWhole())) {
            throw new StorageException(
                    "Cannot start the append-only log from the loaded data; the log above says why.");
        }
        snapshots.markClean();
        serving = true;
        onReady.run();
        storage.ready().complete(true);
    }

    private void startWhatIsDue() {
        if (rewriteScheduled || log.isRewriteDue()) {
            rewriteScheduled = false;
            begin(log.prepareRewrite());
        } else if (saveScheduled || snapshots.isDue()) {
            saveScheduled = false;
            begin(snapshots.prepare());
        }
    }

    // A server that only reads makes no file, not even a lock. Trouble other than a rival shows when it comes to save.
    private void claimBeforeFirstWrite() {
        try {
            snapshots.claim();
        } catch (Claim.Taken taken) {
            throw CommandException.withCode(
                    "MISCONF", taken.getMessage() + ", so this server could not save the change.");
        } catch (IOException cause) {
            LOG.warn("Saving is likely to fail: {}.", Disk.explain(cause));
        }
        claimTried = true;
    }

    private boolean saveNow() {
        return begin(snapshots.prepare()) && finishJob();
    }

    private boolean begin(Optional<SnapshotJob.Purpose> purpose) {
        purpose.ifPresent(found -> job = new SnapshotJob(server, machinery, found));
        machinery.wakeUp().run();
        return purpose.isPresent();
    }

    private boolean finishJob() {
        SnapshotJob ending = requireNonNull(job);
        job = null;
        return ending.finish();
    }

    private void cancelJob() {
        if (job != null) {
            job.cancel();
            job = null;
        }
    }

    private boolean isRunning(boolean logBase) {
        return job != null && job.purpose().isLogBase() == logBase;
    }

    private void checkMaySave() {
        checkUsesDisk();
        check(!isRunning(false), "Background save already in progress");
    }

    private void checkUsesDisk() {
        check(storage.usesDisk(), "This embedded server has no place for files; give it the setting dir");
        check(
                server.settings().get(Directives.AS_OF).isEmpty(),
                "A server whose clock is frozen by as-of never writes to disk");
    }

    private CommandException saveFailure() {
        return CommandException.of(
                "Cannot save the snapshot: " + snapshots.failure().orElse(""));
    }

    private static final class Copy implements SnapshotJob.Purpose {
        private final Path file;
        private @Nullable String failure;

        Copy(Path file) {
            this.file = file;
        }

        @Override
        public SnapshotJob.Output open(Disk disk) throws IOException {
            return new Replacement(disk, file);
        }

        @Override
        public boolean isLogBase() {
            return false;
        }

        @Override
        public void succeeded() {}

        @Override
        public void failed(IOException cause) {
            failure = Disk.explain(cause);
        }
    }
}
