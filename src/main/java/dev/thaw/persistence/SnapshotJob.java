package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.PointInTimeView;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import dev.thaw.platform.Version;
import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.rdb.writer.RdbChecksum;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One snapshot being written. The keyspace's thread encodes it in slices between commands, and another thread sums and
 * writes the chunks, behind a bounded queue.
 */
final class SnapshotJob implements PointInTimeView.Listener {
    /** Why a snapshot is being written. */
    interface Purpose {
        /** Runs on the writing thread. */
        FileSink open(Disk disk) throws IOException;

        /** Aux fields beyond the usual ones. */
        default Map<String, Object> fields() {
            return Map.of();
        }

        default Target target() {
            return Target.THAW;
        }

        boolean isAofBase();

        /** Runs on the writing thread, when the new file is complete but has yet to replace the old. */
        default void beforeReplacing() throws IOException {}

        void succeeded();

        void failed(IOException cause);

        /** The snapshot was given up, and neither of the other outcomes will follow. */
        default void cancelled() {}
    }

    private interface DiskTask {
        void run() throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(SnapshotJob.class);
    private static final int MAX_QUEUED_CHUNKS = 128;
    private static final long HEAP_PER_QUEUED_CHUNK = 8 << 20;
    private static final int KEYS_PER_CLOCK_READING = 32;

    private final Purpose purpose;
    private final IoExecutors executors;
    // Slices stop at half of this. Only keys that are about to change can fill the rest, and then their writers wait.
    private final int queueLength;
    private final Semaphore room;
    private final CountDownLatch over = new CountDownLatch(1);
    private final SnapshotEncoder encoder;
    private final PointInTimeView view;
    private final long startedAt;
    private boolean encoded;
    private volatile @Nullable IOException failure;

    // The checksum and the file belong to the writing thread.
    private final RdbChecksum checksum = new RdbChecksum();
    private @Nullable FileSink file;

    SnapshotJob(PersistenceContext context, IoExecutors executors, Purpose purpose) {
        this.purpose = purpose;
        this.executors = executors;
        this.queueLength =
                (int) Math.max(4, Math.min(MAX_QUEUED_CHUNKS, context.heap().capacity() / HEAP_PER_QUEUED_CHUNK));
        this.room = new Semaphore(queueLength);
        this.startedAt = context.time().nanos();
        this.encoder = new SnapshotEncoder(
                purpose.target(),
                extrasOf(context, purpose),
                context.settings().get(Directives.RDBCOMPRESSION),
                this::write);
        this.view = context.keyspace().view(this);
    }

    Purpose purpose() {
        return purpose;
    }

    long startedAt() {
        return startedAt;
    }

    /** Encodes for a while. Returns false if it could go on at once. */
    boolean advance(BooleanSupplier hasTime) {
        for (int count = 1; !encoded && room.availablePermits() > queueLength / 2; count++) {
            step();
            if ((count % KEYS_PER_CLOCK_READING == 0 || encoder.isInsideValue()) && !hasTime.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }

    boolean isOver() {
        return over.getCount() == 0;
    }

    /** Does all that is left, waits for the disk, and tells the purpose. Returns whether the file is in place. */
    boolean finish() {
        while (!encoded) {
            step();
        }
        awaitWriter();
        IOException cause = failure;
        if (cause == null) {
            purpose.succeeded();
            encoder.caveats().forEach(LOG::warn);
        } else {
            purpose.failed(cause);
        }
        return cause == null;
    }

    /** Gives the snapshot up and leaves the old file, unless the new one is all encoded and may be in place already. */
    void cancel() {
        if (encoded) {
            finish();
            return;
        }
        failure = new IOException("it was cancelled");
        step();
        awaitWriter();
        purpose.cancelled();
    }

    @Override
    public void takeEarly(PointInTimeView.Item item) {
        guarded(() -> encoder.interject(item.db(), item.key(), item.value(), item.deadline()));
    }

    @Override
    public void finishCurrent() {
        guarded(encoder::finishValue);
    }

    private void step() {
        guarded(this::encodeSome);
        if (failure != null || encoded) {
            encoded = true;
            view.close();
            executors.snapshots().execute(this::cleanUp);
        }
    }

    private void encodeSome() {
        if (encoder.isInsideValue()) {
            encoder.advance();
            return;
        }
        PointInTimeView.StoredItem stored = view.nextStored();
        if (stored != null && encoder.takesCopies() && stored.key().isPortable()) {
            RecordHead head = stored.key().head();
            encoder.copy(stored.db(), head.key(), head.deadline(), head.type(), stored.key()::copyValue);
            return;
        }
        PointInTimeView.Item item = stored == null ? view.next() : stored.decoded();
        if (item != null) {
            encoder.begin(item.db(), item.key(), item.value(), item.deadline());
            return;
        }
        Header header = encoder.end();
        encoded = true;
        submit(() -> {
            checksum.complete(file(), header);
            purpose.beforeReplacing();
            file().commit();
        });
    }

    // A key that is half encoded spoils the file, and must cost neither the server nor the command that caused it.
    private void guarded(Runnable encoding) {
        try {
            if (failure == null) {
                encoding.run();
            }
        } catch (UnreadableKeyException unreadable) {
            failure = new IOException(unreadable.inSnapshot().problem(), unreadable);
        } catch (RuntimeException | Error trouble) {
            failure = new IOException(trouble.toString(), trouble);
        }
    }

    private void write(Bytes chunk) {
        submit(() -> {
            checksum.add(chunk);
            file().append(chunk);
        });
    }

    private void submit(DiskTask task) {
        room.acquireUninterruptibly();
        executors.snapshots().execute(() -> {
            try {
                if (failure == null) {
                    task.run();
                }
            } catch (IOException cause) {
                failure = cause;
            } catch (RuntimeException | Error trouble) {
                failure = new IOException(trouble.toString(), trouble);
            } finally {
                room.release();
            }
            if (room.availablePermits() == queueLength * 3 / 4) {
                executors.wakeUp().run();
            }
        });
    }

    private FileSink file() throws IOException {
        if (file == null) {
            file = purpose.open(executors.disk());
        }
        return file;
    }

    private void cleanUp() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException cause) {
            failure = Objects.requireNonNullElse(failure, cause);
        } finally {
            over.countDown();
            executors.wakeUp().run();
        }
    }

    private void awaitWriter() {
        try {
            over.await();
        } catch (InterruptedException interrupted) {
            failure = new InterruptedIOException("it was interrupted");
            Thread.currentThread().interrupt();
        }
    }

    private static RdbAuxData extrasOf(PersistenceContext context, Purpose purpose) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("redis-ver", Version.REDIS);
        fields.put(ThawFields.VERSION, Version.ofThaw());
        fields.put("redis-bits", Long.SIZE);
        fields.put("ctime", context.keyspace().now() / 1000);
        fields.put("used-mem", context.dataset().usedMemory());
        fields.put("aof-base", purpose.isAofBase() ? 1 : 0);
        fields.putAll(purpose.fields());
        return context.dataset().auxData(fields);
    }
}
