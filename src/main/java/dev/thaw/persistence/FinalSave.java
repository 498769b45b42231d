package dev.thaw.persistence;

import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server writes as it stops, on request or because it cannot go on. */
record FinalSave(RdbSaves saves, Aof aof, BackgroundSave job) {
    private static final Logger LOG = LoggerFactory.getLogger(Persistence.class);

    /** Returns false, having logged why, if stopping now would lose data. */
    boolean write(Persistence.Saving saving) {
        boolean mustSave = saving == Persistence.Saving.ALWAYS
                || (saving == Persistence.Saving.IF_DUE && saves.areAutomatic() && saves.unsavedChanges() > 0);
        if (job.isSaving() && saving == Persistence.Saving.IF_DUE && !mustSave) {
            job.finish(); // It was asked for, and no later save will stand in for it.
        }
        job.cancel();
        boolean isInAof = aof.syncWhole() || (job.run(aof.prepareRewrite()) && aof.isWhole());
        if (!isInAof || (mustSave && !job.run(saves.prepare()))) {
            LOG.error(
                    "Not stopping, since that would lose data. Mend the disk and try again, or send SHUTDOWN NOSAVE FORCE.");
            return false;
        }
        if (saves.unsavedChanges() > 0 && !aof.isOn()) {
            LOG.warn("Stopping with unsaved changes ({}), which are lost.", saves.unsavedChanges());
        }
        return true;
    }

    void rescue(Path snapshot, boolean isInsideScript) {
        if (!(saves.areAutomatic() || aof.isOn()) || saves.unsavedChanges() == 0) {
            return;
        }
        job.cancel();
        Path file = OverwriteProtection.freeRescueFile(snapshot);
        SaveToPath copy = new SaveToPath(file);
        if (job.run(Optional.of(copy))) {
            LOG.error(
                    "The server cannot go on, and has rescued its data to {}{}.",
                    file,
                    isInsideScript ? ", with the work of one script half done" : "");
        } else {
            LOG.error(
                    "The server cannot go on, nor rescue its data to {}: {}.",
                    file,
                    copy.failure().orElse(""));
        }
    }
}
