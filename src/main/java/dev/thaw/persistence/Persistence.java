package dev.thaw.persistence;

import static dev.thaw.command.CommandException.check;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.memory.NoRoomException;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.writer.Target;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when snapshots are written, and when the AOF is replayed, resumed and rewritten. What cannot be done throws
 * {@link CommandException}.
 */
public final class Persistence {
    /** What a stop does about the snapshot. */
    public enum Saving {
        IF_DUE,
        ALWAYS,
        NEVER
    }

    private static final Logger LOG = LoggerFactory.getLogger(Persistence.class);

    private final PersistenceContext context;
    private final StartupFiles startup;
    private final IoExecutors executors;
    private final RdbSaves saves;
    private final Aof aof;
    private final BackgroundSave job;
    private final FinalSave finalSave;
    private Runnable onReady = () -> {};
    private boolean serving;
    private @Nullable AofReplay replay;
    private boolean saveScheduled;
    private boolean rewriteScheduled;
    private boolean lockTried;

    public Persistence(PersistenceContext context, StartupFiles startup, IoExecutors executors) {
        this.context = context;
        this.startup = startup;
        this.executors = executors;
        this.aof = new Aof(context, executors, startup.directory());
        this.saves = new RdbSaves(context, startup.protection(), aof::noteSnapshot);
        this.job = new BackgroundSave(context, executors);
        this.finalSave = new FinalSave(saves, aof, job);
    }

    /** Whether an AOF will be replayed over the snapshot that is being loaded, so that nothing may expire yet. */
    public boolean replaysAof() {
        return !serving && startup.replaysAof();
    }

    /**
     * Is told that a snapshot has been loaded. The callback runs once any AOF has been replayed, and the data may be
     * served.
     */
    public void start(Metadata snapshot, Runnable whenReady) {
        if (serving) {
            if (job.isRewriting()) {
                job.cancel();
            }
            aof.restart();
            context.keyspace().countChanges(1);
            whenReady.run();
            return;
        }
        onReady = whenReady;
        starting(() -> {
            if (replaysAof()) {
                AofReplay.Options options =
                        new AofReplay.Options(context.settings().get(Directives.SALVAGE), Rewind.NONE, LOG::warn);
                replay = new AofReplay(
                        context.keyspace(),
                        context.dataset(),
                        startup.aofFiles().orElseThrow(),
                        snapshot.length(),
                        options);
                executors.wakeUp().run();
            } else {
                beginServing(context.keyspace().isEmpty()
                        && snapshot.functionLibraries().isEmpty());
            }
        });
    }

    /** Does a slice of any background work. Returns false if more is due already. */
    public boolean tick(BooleanSupplier hasTime) {
        AofReplay running = replay;
        if (running != null) {
            starting(() -> {
                if (running.advance(hasTime)) {
                    replay = null;
                    aof.endReplay(running);
                    beginServing(false);
                }
            });
            return replay == null;
        }
        aof.tick();
        job.freeIfOver();
        if (!job.isBusy() && hasFiles()) {
            startWhatIsDue();
        }
        return job.advance(hasTime);
    }

    /** Refuses while writes could not be kept. One that is really about to happen also locks the snapshot. */
    public void checkWritable(boolean aboutToWrite) {
        if (aof.failure().isPresent()) {
            throw CommandException.withCode(
                    "MISCONF",
                    "Errors writing to the AOF file: " + aof.failure().get());
        }
        if (!saves.areAutomatic() || !startup.usesDisk()) {
            return;
        }
        if (saves.failure().isPresent() && context.settings().get(Directives.STOP_WRITES_ON_BGSAVE_ERROR)) {
            throw CommandException.withCode(
                    "MISCONF",
                    "Redis is configured to save RDB snapshots, but it's currently unable to persist to disk: "
                            + saves.failure().get()
                            + ". Writes are refused until a save succeeds, or stop-writes-on-bgsave-error is turned off.");
        }
        if (aboutToWrite && !lockTried) {
            lockBeforeFirstWrite();
        }
    }

    public void save() {
        checkMaySave();
        job.finish();
        if (!job.run(saves.prepare())) {
            throw saveFailure();
        }
    }

    /** Writes a snapshot that is no part of the server's own storage. */
    public void saveTo(Path file) {
        job.finish();
        SaveToPath copy = new SaveToPath(file);
        check(
                job.run(Optional.of(copy)),
                "Cannot save " + file + ": " + copy.failure().orElse("") + ".");
    }

    /**
     * Begins a snapshot of the data as it is now, in a file that has no name. Empty while another is being written.
     * The future completes on the keyspace's thread, and whoever takes the file closes it.
     */
    public Optional<CompletableFuture<FileChannel>> snapshotForFullSync(Target target, Map<String, Object> fields) {
        if (job.isBusy()) {
            return Optional.empty();
        }
        FullSyncFile file = new FullSyncFile(
                executors.disk(),
                Optional.of(context.settings().directory()).filter(unused -> startup.usesDisk()),
                target,
                fields);
        job.begin(Optional.of(file));
        return Optional.of(file.outcome());
    }

    /** Comes to be true once the AOF has on disk all that has happened so far. */
    public BooleanSupplier aofMark() {
        return aof.mark();
    }

    /** Forces any AOF to disk, and returns whether that then holds all the data. */
    public boolean syncAof() {
        return aof.syncWhole();
    }

    /**
     * Where snapshots alone keep the data, schedules one, and comes to be true once that has all that has happened so
     * far. Elsewhere it is true at once.
     */
    public BooleanSupplier saveMark() {
        if (!keepsOnlySnapshots()) {
            return () -> true;
        }
        long marked = context.keyspace().changes();
        return () -> {
            boolean isSaved = context.keyspace().changes() - saves.unsavedChanges() >= marked;
            if (!isSaved && !job.isBusy() && !saveScheduled) {
                checkWritable(false);
                saveScheduled = saves.failure().isEmpty();
            }
            return isSaved;
        };
    }

    /** Schedules a snapshot, where those alone keep the data. */
    public void saveSoon() {
        saveScheduled |= keepsOnlySnapshots();
    }

    /** Writes a small file, whole or not at all. */
    public void replaceFile(Path file, Bytes content) {
        try (AtomicFile atomicFile = new AtomicFile(executors.disk(), Files.exists(file) ? file.toRealPath() : file)) {
            atomicFile.append(content);
            atomicFile.commit();
        } catch (IOException cause) {
            throw CommandException.of("Cannot write " + file + ": " + Disk.explain(cause));
        }
    }

    /** Returns whether the save has begun, and false if it has been scheduled. */
    public boolean saveInBackground(boolean maySchedule, boolean mustSchedule) {
        checkMaySave();
        check(
                !job.isBusy() || maySchedule || mustSchedule,
                "Another child process is active (AOF?): can't BGSAVE right now. Use BGSAVE SCHEDULE in order to schedule a BGSAVE whenever possible.");
        saveScheduled = job.isBusy() || mustSchedule;
        if (!saveScheduled && !job.begin(saves.prepare())) {
            throw saveFailure();
        }
        return !saveScheduled;
    }

    /** Returns whether the rewrite has begun, and false if it has been scheduled. */
    public boolean rewriteAof(boolean mustSchedule) {
        checkUsesDisk();
        check(!job.isRewriting(), "Background append only file rewriting already in progress");
        rewriteScheduled = job.isBusy() || mustSchedule;
        check(
                rewriteScheduled || job.begin(aof.prepareRewrite()),
                "Can't execute an AOF background rewriting. Please check the server logs for more information.");
        return !rewriteScheduled;
    }

    /** Gives the AOF a new base before any reply goes out, because its increments no longer add up to the data. */
    public void rewriteAofNow() {
        if (serving && aof.isOn()) {
            job.cancel();
            aof.restart();
            if (!job.run(aof.prepareRewrite()) || !aof.isWhole()) {
                context.clients().abandonReplies();
            }
        }
    }

    /** Saves, and then replaces the data with what the file holds. */
    public void reload() {
        save();
        try (Snapshot snapshot = Snapshot.open(
                saves.lock(),
                ReadOptions.inMemory(true).withBudget(context.keyspace().memory()))) {
            KeyspaceLoad load = context.keyspace().newLoad(false);
            load.addAll(snapshot);
            context.dataset().replace(load, snapshot.metadata());
        } catch (IOException | SnapshotException failure) {
            throw CommandException.of("Error trying to load the RDB dump: " + failure.getMessage());
        }
    }

    /** Starts or stops the AOF, to match the appendonly setting. */
    public void applySettings(boolean mustSchedule) {
        if (job.isRewriting()) {
            job.cancel();
        }
        rewriteScheduled = false;
        if (!aof.isOn()) {
            aof.close();
            return;
        }
        checkUsesDisk();
        try {
            aof.lock();
        } catch (StorageException failure) {
            throw CommandException.of(requireNonNull(failure.getMessage()));
        }
        rewriteAof(mustSchedule);
    }

    public Instant lastSave() {
        return saves.lastSave();
    }

    /** How safe the data is, for monitoring. */
    public record Status(long unsavedChanges, Instant lastSave, boolean isLastSaveOk, boolean isAofOk) {}

    public Status status() {
        return new Status(
                saves.unsavedChanges(),
                saves.lastSave(),
                saves.failure().isEmpty(),
                aof.failure().isEmpty());
    }

    /** Whether a snapshot of any kind is being written. */
    public boolean isSnapshotting() {
        return job.isBusy();
    }

    /** Gives the fields of {@code INFO persistence}. */
    public void describe(BiConsumer<String, Object> fields) {
        saves.describe(fields);
        fields.accept("rdb_bgsave_in_progress", job.isSaving() ? 1 : 0);
        fields.accept("rdb_current_bgsave_time_sec", job.isSaving() ? job.secondsRunning() : -1);
        aof.describe(fields);
        fields.accept("aof_rewrite_in_progress", job.isRewriting() ? 1 : 0);
        fields.accept("aof_rewrite_scheduled", rewriteScheduled ? 1 : 0);
        fields.accept("aof_current_rewrite_time_sec", job.isRewriting() ? job.secondsRunning() : -1);
    }

    /** Puts on disk what should be there. Returns false, having logged why, if stopping now would lose some of it. */
    public boolean prepareToStop(Saving saving) {
        if (hasFiles() && saving == Saving.ALWAYS) {
            checkUsesDisk();
        }
        return !hasFiles() || finalSave.write(saving);
    }

    /** Whether {@link #prepareToStop} might write a snapshot, which it cannot do under a script that is half done. */
    public boolean needsSnapshotToStop() {
        return hasFiles() && (saves.areAutomatic() || !syncAof());
    }

    /** Where saving is configured, writes all data to a new file beside the snapshot, and logs the outcome. */
    public void rescue(boolean isInsideScript) {
        if (hasFiles()) {
            finalSave.rescue(context.settings().snapshotFile(), isInsideScript);
        }
    }

    /** Lets go of files and threads, saving nothing. */
    public void close() {
        serving = false;
        if (replay != null) {
            replay.close();
            replay = null;
        }
        job.cancel();
        aof.close();
        saves.release();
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
        } catch (NoRoomException | OutOfMemoryError exhausted) {
            context.keyspace().databases().forEach(Database::clear);
            failToStart(new StorageException("The AOF does not fit in the heap; raise -Xmx in JAVA_OPTS."));
        } catch (RuntimeException | Error bug) {
            LOG.error("Starting from the AOF failed unexpectedly.", bug);
            failToStart(new StorageException("Cannot start from the AOF; the log above says why."));
        }
    }

    private void failToStart(StorageException failure) {
        close();
        context.clients().disconnectAll();
        startup.ready().completeExceptionally(failure);
    }

    private void beginServing(boolean isEmpty) throws IOException, StorageException {
        if (aof.isOn() && startup.continuesAof() && (replaysAof() || isEmpty)) {
            aof.resume();
        } else if (aof.isOn() && !(job.run(aof.prepareRewrite()) && aof.isWhole())) {
            throw new StorageException("Cannot start the AOF from the loaded data; the log above says why.");
        }
        saves.markClean();
        if (replaysAof() || startup.restores()) {
            context.keyspace().countChanges(1); // The snapshot in dir lacks what was replayed or restored.
        }
        // A node's share of a backup depends on the map of the moment, so that cannot be restored again after a crash.
        if (startup.restores()
                && !context.settings().get(ClusterDirectives.SEEDS).isEmpty()) {
            saveSoon();
        }
        serving = true;
        onReady.run();
        startup.ready().complete(true);
    }

    private void startWhatIsDue() {
        if (rewriteScheduled || aof.isRewriteDue()) {
            rewriteScheduled = false;
            job.begin(aof.prepareRewrite());
        } else if (saveScheduled || saves.isDue()) {
            saveScheduled = false;
            job.begin(saves.prepare());
        }
    }

    // A server that only reads makes no file, not even a lock. Trouble other than a rival shows when it comes to save.
    private void lockBeforeFirstWrite() {
        try {
            saves.lock();
        } catch (LockFile.Taken taken) {
            throw CommandException.withCode(
                    "MISCONF", taken.getMessage() + ", so this server could not save the change.");
        } catch (IOException cause) {
            LOG.warn("Saving is likely to fail: {}.", Disk.explain(cause));
        }
        lockTried = true;
    }

    private boolean keepsOnlySnapshots() {
        return !aof.isOn() && saves.areAutomatic() && startup.usesDisk();
    }

    private boolean hasFiles() {
        return serving && startup.usesDisk();
    }

    private void checkMaySave() {
        checkUsesDisk();
        check(!job.isSaving(), "Background save already in progress");
    }

    private void checkUsesDisk() {
        check(startup.usesDisk(), "This embedded server has no place for files; give it the setting dir");
        check(
                context.settings().get(Directives.AS_OF).isEmpty(),
                "A server whose clock is frozen by as-of never writes to disk");
    }

    private CommandException saveFailure() {
        return CommandException.of(
                "Cannot save the snapshot: " + saves.failure().orElse(""));
    }
}
