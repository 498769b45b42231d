package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Directives;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The AOF's files over time. A rewrite starts a new increment and writes a base for that same instant; the manifest on
 * disk always names files that together hold everything.
 */
final class Aof {
    private static final Logger LOG = LoggerFactory.getLogger(Aof.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

    private final PersistenceContext context;
    private final IoExecutors executors;
    private @Nullable AofDirectory directory;
    private @Nullable AofWriter writer;
    // The directory of an AOF that holds commands which were skipped, and so is the only copy of their changes.
    private Optional<Path> salvaged = Optional.empty();

    // Whether the manifest's files lack some of the data, so that only a new base can make the AOF whole.
    private boolean needsBase = true;
    private Optional<String> lastingFailure = Optional.empty();

    private long earlierBytes;
    private long sizeAfterRewrite;
    private OptionalLong rewriteFailedAt = OptionalLong.empty();
    private long lastRewriteSeconds = -1;
    private long rewrites;

    Aof(PersistenceContext context, IoExecutors executors, @Nullable AofDirectory directory) {
        this.context = context;
        this.executors = executors;
        this.directory = directory;
    }

    boolean isOn() {
        return context.settings().get(Directives.APPENDONLY);
    }

    boolean isWhole() {
        return !needsBase && writer != null && !writer.isBeyondRepair();
    }

    Optional<String> failure() {
        return writer == null ? lastingFailure : lastingFailure.or(writer::failure);
    }

    /** Goes on with the AOF that has just been replayed. */
    void resume() throws IOException {
        AofDirectory files = requireNonNull(directory);
        List<AofManifest.Part> increments = files.manifest().increments();
        needsBase = false;
        if (increments.isEmpty()) {
            startIncrement(files);
        } else {
            attach(new AofWriter(context, executors, files.pathOf(increments.get(increments.size() - 1)), true));
        }
        measure(files);
    }

    /** The data has been replaced. The files keep what it was, until a rewrite gives them a new base. */
    void restart() {
        attach(null);
        needsBase = true;
    }

    /** Mends a cut-off end. After a salvage the AOF is switched off instead, as a rewrite would destroy what was skipped. */
    void endReplay(AofReplay replay) throws IOException {
        LOG.info("Replayed {} commands from the AOF.", replay.history().commands());
        Optional<AofReplay.CutOff> cutOff = replay.cutOff();
        if (replay.hasSkipped()) {
            cutOff.ifPresent(found -> LOG.warn(found.describe()));
            salvaged = Optional.of(AofDirectory.pathFor(context.settings()));
            context.settings().set(Directives.APPENDONLY, "no");
            close();
            LOG.warn(
                    "The AOF is left as it is, and switched off: new changes last only as far as snapshots are saved.");
        } else if (cutOff.isPresent()) {
            AofDirectory.dropTail(
                    executors.disk(), cutOff.get().file(), cutOff.get().offset());
        }
    }

    void tick() {
        if (writer != null) {
            writer.tick();
        }
    }

    boolean isRewriteDue() {
        long percent = context.settings().get(Directives.AUTO_AOF_REWRITE_PERCENTAGE);
        boolean grown = percent > 0
                && size() > context.settings().get(Directives.AUTO_AOF_REWRITE_MIN_SIZE)
                && size() >= sizeAfterRewrite * (1 + percent / 100.0);
        boolean rested = rewriteFailedAt.isEmpty()
                || context.time().nanos() - rewriteFailedAt.getAsLong() >= RETRY_DELAY.toNanos();
        return isOn() && rested && (grown || !isWhole());
    }

    AofDirectory lock() throws StorageException {
        if (salvaged.filter(AofDirectory.pathFor(context.settings())::equals).isPresent()) {
            throw new StorageException(
                    salvaged.get() + " holds commands that were skipped, so it is not written; choose another dir.");
        }
        if (directory == null) {
            directory = new AofDirectory(context.settings(), executors.disk());
        }
        return directory;
    }

    /** A rewrite of the data as it is now. Empty, with the failure noted, if it cannot even begin. */
    Optional<SnapshotJob.Purpose> prepareRewrite() {
        try {
            AofDirectory files = lock();
            Optional<AofManifest.Part> increment = isOn() ? Optional.of(startIncrement(files)) : Optional.empty();
            return Optional.of(new Rewrite(
                    files, files.nextBase(), increment, context.time().nanos()));
        } catch (IOException cause) {
            noteRewriteFailure(Disk.explain(cause) + ".");
        } catch (StorageException cause) {
            noteRewriteFailure(requireNonNull(cause.getMessage()));
        }
        return Optional.empty();
    }

    /** For WAITAOF: comes to be true once all writes so far are fsynced, if need be as part of a later base. */
    BooleanSupplier mark() {
        BooleanSupplier synced = writer == null ? () -> true : writer.mark();
        return () -> isWhole() && synced.getAsBoolean();
    }

    /** Forces it to disk, and returns whether it then holds all the data, or is off. */
    boolean syncWhole() {
        return !isOn() || ((writer == null || writer.syncNow()) && isWhole());
    }

    /** A snapshot of the data that this AOF holds has been saved. */
    void noteSnapshot(Path snapshot) {
        if (directory != null && isWhole()) {
            directory.snapshotNote().write(snapshot);
        }
    }

    void close() {
        attach(null);
        needsBase = true;
        lastingFailure = Optional.empty();
        if (directory != null) {
            directory.release();
            directory = null;
        }
    }

    void describe(BiConsumer<String, Object> fields) {
        fields.accept("aof_enabled", isOn() ? 1 : 0);
        fields.accept("aof_last_rewrite_time_sec", lastRewriteSeconds);
        fields.accept("aof_last_bgrewrite_status", rewriteFailedAt.isEmpty() ? "ok" : "err");
        fields.accept("aof_rewrites", rewrites);
        fields.accept("aof_last_write_status", failure().isEmpty() ? "ok" : "err");
        if (isOn()) {
            fields.accept("aof_current_size", size());
            fields.accept("aof_base_size", sizeAfterRewrite);
        }
    }

    private long size() {
        return earlierBytes + (writer == null ? 0 : writer.size());
    }

    private void measure(AofDirectory files) {
        sizeAfterRewrite = files.sizeOf(files.manifest().parts());
        earlierBytes = sizeAfterRewrite - (writer == null ? 0 : writer.size());
    }

    /** An increment that follows a gap stays out of the manifest until its base is there. */
    private AofManifest.Part startIncrement(AofDirectory files) throws IOException {
        if (writer != null && !writer.syncNow()) {
            needsBase = true;
            lastingFailure = failure();
        }
        AofManifest.Part part = files.nextIncrement();
        if (needsBase) {
            attach(null);
        }
        AofWriter next = new AofWriter(context, executors, files.pathOf(part), false);
        try {
            if (!needsBase) {
                files.publish(files.manifest().with(part));
            }
        } catch (IOException cause) {
            next.close();
            throw cause;
        }
        earlierBytes = size();
        attach(next);
        return part;
    }

    private void attach(@Nullable AofWriter next) {
        if (writer != null) {
            writer.close();
        }
        writer = next;
        context.effects().sendToAof(next == null ? null : next::append);
        context.clients().gate().beforeEachReply(next == null ? () -> {} : next::flush);
    }

    private void noteRewriteFailure(String reason) {
        rewriteFailedAt = OptionalLong.of(context.time().nanos());
        if (needsBase && isOn()) {
            lastingFailure = lastingFailure.or(() -> Optional.of("the AOF has no base: " + reason));
        }
        LOG.error("Cannot rewrite the AOF: {}", reason);
    }

    private final class Rewrite implements SnapshotJob.Purpose {
        private final AofDirectory files;
        private final AofManifest.Part base;
        private final Optional<AofManifest.Part> increment;
        private final long startedAt;

        Rewrite(AofDirectory files, AofManifest.Part base, Optional<AofManifest.Part> increment, long startedAt) {
            this.files = files;
            this.base = base;
            this.increment = increment;
            this.startedAt = startedAt;
        }

        @Override
        public FileSink open(Disk disk) throws IOException {
            return new AtomicFile(disk, files.pathOf(base));
        }

        @Override
        public boolean isAofBase() {
            return true;
        }

        @Override
        public void succeeded() {
            try {
                List<Path> obsolete = files.publish(
                        new AofManifest(Optional.of(base), increment.stream().toList()));
                executors.snapshots().execute(() -> obsolete.forEach(AofDirectory::delete));
            } catch (IOException cause) {
                failed(cause);
                return;
            }
            needsBase = increment.isEmpty();
            lastingFailure = Optional.empty();
            rewriteFailedAt = OptionalLong.empty();
            lastRewriteSeconds = TimeUnit.NANOSECONDS.toSeconds(context.time().nanos() - startedAt);
            rewrites++;
            measure(files);
            LOG.info("The AOF now starts from {}.", files.pathOf(base));
        }

        @Override
        public void failed(IOException cause) {
            noteRewriteFailure(Disk.explain(cause) + ".");
        }
    }
}
