package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.replication.Archive;
import dev.thaw.rdb.Metadata;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** How commands reach the disk. What cannot be done throws {@link CommandException}. */
public interface Persistence extends Archive {
    /** What a stop does about the snapshot. */
    enum Saving {
        IF_DUE,
        ALWAYS,
        NEVER
    }

    /** Whether a log will be replayed over the snapshot that is being loaded, so that nothing may expire yet. */
    boolean replaysAof();

    /** A snapshot is in, at the start or in the place of earlier data. The callback comes once any log is too, and the data may be served. */
    void start(Metadata snapshot, Runnable onReady);

    /** Does a slice of any background work. Returns false if more is due already. */
    boolean tick(BooleanSupplier hasTime);

    /** Refuses while writes could not be kept. One that is really about to happen also claims the files. */
    void checkWritable(boolean aboutToWrite);

    void save();

    /** Writes a snapshot that is no part of the server's own storage. */
    void saveTo(Path file);

    /** Writes a small file, whole or not at all. */
    void replaceFile(Path file, Bytes content);

    /** Returns whether the save has begun, and false if it has been scheduled. */
    boolean saveInBackground(boolean maySchedule, boolean mustSchedule);

    /** Returns whether the rewrite has begun, and false if it has been scheduled. */
    boolean rewriteAof(boolean mustSchedule);
    /** Gives the AOF a new base before any reply goes out, because its increments no longer add up to the data. */
    void rewriteAofNow();

    /** Saves, and then replaces the data with what the file holds. */
    void reload();

    /** Starts or stops the log, to match the appendonly setting. */
    void applySettings(boolean mustSchedule);

    Instant lastSave();
    /** Whether a snapshot of any kind is being written. */
    boolean isSnapshotting();

    /** Gives the fields of {@code INFO persistence}. */
    void describe(BiConsumer<String, Object> fields);

    /** Puts on disk what should be there. Returns false, having logged why, if stopping now would lose some of it. */
    boolean prepareToStop(Saving saving);
    /** Whether {@link #prepareToStop} might write a snapshot, which it cannot do under a script that is half done. */
    boolean needsSnapshotToStop();

    /** Where saving is configured, writes all data to a new file beside the snapshot, and logs the outcome. */
    void rescue(boolean isInsideScript);

    /** Lets go of files and threads, saving nothing. */
    void close();
}
