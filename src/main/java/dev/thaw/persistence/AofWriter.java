package dev.thaw.persistence;

import dev.thaw.client.ReplyGate;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.FsyncPolicy;
import dev.thaw.platform.Disk;
import dev.thaw.propagation.EffectEncoder;
import dev.thaw.propagation.EffectUnit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Appends effects to one increment of the AOF. They are written before any later reply goes out, so killing the process
 * loses nothing. Another thread forces them to disk; under {@code always} the replies wait for that, and all that is
 * written during one fsync shares the next. Under any policy they wait if the write fails, and are never sent unless a
 * retry has succeeded by then.
 */
final class AofWriter {
    private static final Logger LOG = LoggerFactory.getLogger(AofWriter.class);
    private static final long SYNC_INTERVAL = Duration.ofSeconds(1).toNanos();

    private record Sync(
            CompletableFuture<Optional<IOException>> outcome, long gatePosition, long units, boolean coversAll) {}

    private final PersistenceContext context;
    private final IoExecutors executors;
    private final ReplyGate gate;
    private final FileChannel file;
    private final EffectEncoder encoded = new EffectEncoder();
    private final Queue<ByteBuffer> unwritten = new ArrayDeque<>();
    private long stampedSecond;
    private long units;
    private long flushedUnits;
    private long syncedUnits;
    private long flushedChanges;
    private long size;
    private boolean unsynced;
    private long gatePosition;
    private long lastSyncAt;
    private @Nullable Sync sync;
    private Optional<String> writeFailure = Optional.empty();
    private Optional<String> syncFailure = Optional.empty();

    /** Keeps what the file holds, or else empties it. */
    AofWriter(PersistenceContext context, IoExecutors executors, Path path, boolean continues) throws IOException {
        this.context = context;
        this.executors = executors;
        this.gate = context.clients().gate();
        this.file = executors.disk().open(path);
        this.size = continues ? file.size() : file.truncate(0).size();
        this.lastSyncAt = context.time().nanos();
    }

    long size() {
        return size;
    }

    Optional<String> failure() {
        return syncFailure.or(() -> writeFailure);
    }

    /** After a failed fsync the kernel may have dropped what was written, so trying again would prove nothing. */
    boolean isBeyondRepair() {
        return syncFailure.isPresent();
    }

    void append(EffectUnit unit) {
        if (context.settings().get(BackupDirectives.AOF_TIMESTAMP_ENABLED)
                && context.keyspace().now() / 1000 > stampedSecond) {
            stampedSecond = context.keyspace().now() / 1000;
            encoded.appendTimestamp(stampedSecond);
        }
        encoded.append(unit);
        units++;
    }

    /** Comes to be true once all that has been appended so far is on disk. */
    BooleanSupplier mark() {
        long marked = units;
        return () -> syncedUnits >= marked;
    }

    void flush() {
        if (encoded.size() > 0) {
            context.effects().forward(this::writeEncoded);
        }
    }

    private void writeEncoded() {
        encoded.drainTo(unwritten::add);
        flushedUnits = units;
        if (writeFailure.isEmpty()) {
            write();
        }
        // Expiry and a primary's stream go on while the disk fails, and acknowledge nothing.
        boolean acknowledges = context.keyspace().changes() != flushedChanges
                && !context.dataset().isReplica();
        flushedChanges = context.dataset().isInsideScript()
                ? flushedChanges
                : context.keyspace().changes();
        if (policy() == FsyncPolicy.ALWAYS || (writeFailure.isPresent() && acknowledges)) {
            gatePosition = gate.require();
            startSync();
        }
    }

    void tick() {
        flush();
        if (writeFailure.isPresent()) {
            write();
        }
        if (sync != null && sync.outcome.isDone()) {
            endSync();
        }
        boolean due = policy() == FsyncPolicy.ALWAYS
                || (policy() == FsyncPolicy.EVERYSEC && context.time().nanos() - lastSyncAt >= SYNC_INTERVAL);
        if ((unsynced && due) || gate.awaits(gatePosition)) {
            startSync();
        }
    }

    /** Waits until all that was appended is on disk, and returns whether it is. */
    boolean syncNow() {
        flush();
        write();
        endSync();
        if (unsynced || gate.awaits(gatePosition)) {
            startSync();
            endSync();
        }
        return failure().isEmpty();
    }

    void close() {
        syncNow();
        try {
            file.close();
        } catch (IOException cause) {
            LOG.warn("Cannot close the AOF: {}.", Disk.explain(cause));
        }
    }

    // A retry starts at the same place with the same bytes, so half a write does no harm.
    private void write() {
        try {
            for (ByteBuffer bytes = unwritten.peek(); bytes != null; bytes = unwritten.peek()) {
                executors.disk().write(file, bytes.duplicate(), size);
                size += unwritten.remove().remaining();
                unsynced = true;
            }
            writeFailure = Optional.empty();
        } catch (IOException cause) {
            writeFailure = noted(writeFailure, cause);
        }
    }

    private void startSync() {
        if (sync == null) {
            CompletableFuture<Optional<IOException>> outcome = new CompletableFuture<>();
            sync = new Sync(outcome, gatePosition, flushedUnits, unwritten.isEmpty());
            unsynced = false;
            lastSyncAt = context.time().nanos();
            executors.syncs().execute(() -> {
                outcome.complete(force());
                executors.wakeUp().run();
            });
        }
    }

    private Optional<IOException> force() {
        try {
            executors.disk().sync(file);
            return Optional.empty();
        } catch (IOException cause) {
            return Optional.of(cause);
        }
    }

    private void endSync() {
        if (sync == null) {
            return;
        }
        sync.outcome.join().ifPresent(cause -> syncFailure = noted(syncFailure, cause));
        if (sync.coversAll && syncFailure.isEmpty()) {
            syncedUnits = sync.units;
            gate.reach(sync.gatePosition);
        } else {
            context.clients().abandonReplies();
        }
        sync = null;
    }

    private static Optional<String> noted(Optional<String> before, IOException cause) {
        if (before.isEmpty()) {
            LOG.error("Cannot write the AOF: {}. Writes are refused until it can.", Disk.explain(cause));
        }
        return Optional.of(Disk.explain(cause));
    }

    private FsyncPolicy policy() {
        return context.settings().get(Directives.APPENDFSYNC);
    }
}
