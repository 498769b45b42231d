package dev.thaw.backup;

import dev.thaw.config.BackupDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.OnConflict;
import dev.thaw.config.Settings;
import dev.thaw.memory.Heap;
import dev.thaw.persistence.Rewind;
import dev.thaw.snapshot.KeyFilter;
import dev.thaw.snapshot.Progress;

/**
 * What to make of a backup.
 *
 * @param salvages whether to take what comes before any damage
 * @param unpackLimit as {@link Spool} takes it
 * @param heap judges whether an AOF's data fits
 * @param progress shows the unpacking and the replay, which come before the first key
 * @param keys for a node of a cluster, those of its slots
 */
public record BackupOptions(
        OnConflict onConflict,
        Rewind rewind,
        boolean salvages,
        long unpackLimit,
        Heap heap,
        Progress progress,
        KeyFilter keys) {
    public static final BackupOptions DEFAULT =
            new BackupOptions(OnConflict.ERROR, Rewind.NONE, false, 0, Heap.shared(), Progress.SILENT);

    public BackupOptions(
            OnConflict onConflict, Rewind rewind, boolean salvages, long unpackLimit, Heap heap, Progress progress) {
        this(onConflict, rewind, salvages, unpackLimit, heap, progress, KeyFilter.ALL);
    }

    public static BackupOptions from(Settings settings, Heap heap, Progress progress) {

        return new BackupOptions(
                settings.get(BackupDirectives.ON_CONFLICT),
                Rewind.of(settings.get(BackupDirectives.UNTIL), settings.get(BackupDirectives.BEFORE_COMMAND)),
                settings.get(Directives.SALVAGE),
                settings.get(BackupDirectives.UNPACK_LIMIT),
                heap,
                progress);
    }

    public BackupOptions withoutRewind() {
        return new BackupOptions(onConflict, Rewind.NONE, salvages, unpackLimit, heap, progress, keys);
    }

    public BackupOptions keeping(KeyFilter kept) {
        return new BackupOptions(onConflict, rewind, salvages, unpackLimit, heap, progress, kept);
    }
}
