package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds the one snapshot that may be under way, whether a save, an AOF's base or a replica's. */
final class BackgroundSave {
    private final PersistenceContext context;
    private final IoExecutors executors;
    private @Nullable SnapshotJob job;

    BackgroundSave(PersistenceContext context, IoExecutors executors) {
        this.context = context;
        this.executors = executors;
    }

    boolean isBusy() {
        return job != null;
    }

    boolean isSaving() {
        return job != null && !job.purpose().isAofBase();
    }

    boolean isRewriting() {
        return job != null && job.purpose().isAofBase();
    }

    long secondsRunning() {
        return TimeUnit.NANOSECONDS.toSeconds(
                context.time().nanos() - requireNonNull(job).startedAt());
    }

    /**
     * Starts a snapshot in the background. Returns false if there is no purpose, because its preparation has failed.
     */
    boolean begin(Optional<SnapshotJob.Purpose> purpose) {
        purpose.ifPresent(found -> job = new SnapshotJob(context, executors, found));
        executors.wakeUp().run();
        return purpose.isPresent();
    }

    /** Writes the whole snapshot now, and returns whether that worked. */
    boolean run(Optional<SnapshotJob.Purpose> purpose) {
        return begin(purpose) && finish();
    }

    /** Encodes a slice of any snapshot. Returns false if more could be done at once. */
    boolean advance(BooleanSupplier hasTime) {
        return job == null || job.advance(hasTime);
    }

    void freeIfOver() {
        if (job != null && job.isOver()) {
            finish();
        }
    }

    /** Completes any job now. Returns false if it failed. */
    boolean finish() {
        SnapshotJob ending = job;
        job = null;
        return ending == null || ending.finish();
    }

    void cancel() {
        if (job != null) {
            job.cancel();
            job = null;
        }
    }
}
