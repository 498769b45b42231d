package dev.thaw.persistence;

import dev.thaw.config.BackupDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.platform.Disk;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a server starts from, settled before it listens: an AOF if one is wanted and there is one, or else the snapshot.
 */
public final class StartupFiles {
    private static final Logger LOG = LoggerFactory.getLogger(StartupFiles.class);
    private static final String DEFAULT_SAVE_POINTS = "3600 1 300 100 60 10000";

    private final OverwriteProtection protection;
    private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
    private @Nullable AofDirectory directory;
    private Optional<Path> snapshot = Optional.empty();
    private Optional<AofFiles> aofFiles = Optional.empty();
    private boolean restores;
    private boolean continuesAof;
    private final boolean usesDisk;

    private StartupFiles(Settings settings) {
        this.usesDisk = false;
        this.restores = !settings.get(BackupDirectives.RESTORE).isEmpty();
        this.protection = new OverwriteProtection(settings.snapshotFile(), false);
    }

    /** Looks at the directory, and gives the {@code save} setting its default, which depends on what is found. */
    public StartupFiles(Settings settings, Disk disk) throws StorageException {
        if (!Files.isDirectory(settings.directory())) {
            throw new StorageException(
                    "There is no directory " + settings.directory() + "; create it, or name another with --dir.");
        }
        this.usesDisk = true;
        this.protection = new OverwriteProtection(settings.snapshotFile(), settings.get(Directives.SALVAGE));
        try {
            restores = new DataDirectory(settings).takesRestore();
            chooseSavePoints(settings);
            if (settings.get(Directives.APPENDONLY)) {
                directory = new AofDirectory(settings, disk);
                chooseWithAof(settings, directory, disk);
                if (replaysAof() && !directory.snapshotNote().describes(settings.snapshotFile())) {
                    protection.noteUnread();
                }
            } else {
                chooseSnapshot(settings.snapshotFile());
                if (settings.opened().isEmpty()) {
                    new DataDirectory(settings)
                            .aofWithData()
                            .ifPresent(aof -> LOG.warn(
                                    "Passed over {}, which holds data, as appendonly is off; to start from it, pass --appendonly yes.",
                                    aof));
                }
                OverwriteProtection.newerRescueFile(settings.snapshotFile())
                        .ifPresent(file -> LOG.warn(
                                "{} holds data that was rescued after the last save; to go on from it, start with --dbfilename {}.",
                                file,
                                file.getFileName()));
            }
        } catch (IOException cause) {
            release();
            throw StorageException.of(cause);
        } catch (StorageException failure) {
            release();
            throw failure;
        }
    }

    /** The choice for an embedded server that neither reads nor writes files of its own. */
    public static StartupFiles none(Settings settings) {
        return new StartupFiles(settings);
    }

    public static boolean isAskedFor(Settings settings) {
        return settings.wasGiven(Directives.DIR)
                || settings.wasGiven(Directives.DBFILENAME)
                || settings.get(Directives.APPENDONLY)
                || !settings.get(Directives.SAVE).isEmpty();
    }

    public boolean usesDisk() {
        return usesDisk;
    }

    /** Whether dir has keys or functions in files that the server would go on to write. */
    public boolean holdsOwnData(Settings settings) {
        return usesDisk && settings.opened().isEmpty() && new DataDirectory(settings).holdsData();
    }

    /** The RDB data to load first: the snapshot, an AOF's base, or the preamble of an old AOF. */
    public Optional<Path> snapshot() {
        return snapshot;
    }

    public boolean replaysAof() {
        return aofFiles.isPresent();
    }

    /** Completes once any AOF has been replayed and opened, or fails with a {@link StorageException}. */
    public CompletableFuture<Boolean> ready() {
        return ready;
    }

    /** Unlocks the AOF's directory, for a server that fails before its persistence has taken over. */
    public void release() {
        if (directory != null) {
            directory.release();
        }
    }

    OverwriteProtection protection() {
        return protection;
    }

    @Nullable
    AofDirectory directory() {
        return directory;
    }

    /** The AOF to replay. Its first file may start with the {@link #snapshot()}. */
    Optional<AofFiles> aofFiles() {
        return aofFiles;
    }

    /** Whether the server starts from the backup that the restore setting names. */
    public boolean restores() {
        return restores;
    }

    /** Whether the manifest's files are those that are loaded. If not, an AOF needs a new base. */
    boolean continuesAof() {
        return continuesAof;
    }

    private void chooseSavePoints(Settings settings) throws LockFile.Taken {
        Path named = settings.snapshotFile();
        Path target = protection.targetFor(named);
        if (settings.get(Directives.AS_OF).isPresent() || settings.get(Directives.READ_ONLY)) {
            return;
        }
        boolean hasPlace =
                settings.wasGiven(Directives.DIR) || settings.wasGiven(Directives.DBFILENAME) || Files.exists(named);
        if (!settings.wasGiven(Directives.SAVE) && hasPlace && target.equals(named)) {
            settings.set(Directives.SAVE, DEFAULT_SAVE_POINTS);
        }
        if (!target.equals(named) && Files.exists(target)) {
            LOG.warn(
                    "{} holds changes saved since {}; name that file to go on from them.", target, named.getFileName());
        }
        if (!settings.get(Directives.SAVE).isEmpty()) {
            LockFile.checkFree(target);
            LOG.info("Changes are saved to {} at the save points and on stopping.", target);
        } else if (!settings.get(Directives.APPENDONLY)) {
            LOG.info("Changes are saved only on SAVE or BGSAVE, to {}.", target);
        }
    }

    private void chooseSnapshot(Path file) {
        snapshot = Optional.of(file).filter(found -> !restores && !Files.notExists(found));
        if (snapshot.isEmpty() && !restores) {
            LOG.info("There is no snapshot at {}, so the server starts empty.", file);
        }
    }

    private void chooseWithAof(Settings settings, AofDirectory files, Disk disk) throws IOException, StorageException {
        DataDirectory data = new DataDirectory(settings);
        Optional<AofFiles> listed = data.listedAof();
        Optional<AofFiles> singleFile = data.singleFileAof();
        List<Path> orphans = files.orphans();
        if (listed.isPresent() && listed.get().holdsData()) {
            continuesAof = true;
            replay(listed.get());
        } else if (listed.isPresent()
                && listed.get().size() > 0
                && files.snapshotNote().describes(settings.snapshotFile())
                && !restores) {
            LOG.info(
                    "The AOF holds nothing, and {} was saved from it before it was emptied, so is passed over.",
                    settings.snapshotFile());
            continuesAof = true;
            replay(listed.get());
        } else if (singleFile.isPresent()
                && listed.filter(aof -> aof.size() > 0).isEmpty()
                && singleFile.get().holdsData()) {
            LOG.info(
                    "{} is an AOF in the old form. It is left in place, and a new one starts from its data.",
                    singleFile.get().name());
            replay(singleFile.get());
        } else if (!orphans.isEmpty() && Files.notExists(settings.snapshotFile())) {
            throw new StorageException(orphans.get(0) + " has no manifest; restore "
                    + files.manifestPath().getFileName() + ", or move the directory away to start empty.");
        } else {
            for (Path orphan : orphans) {
                LOG.warn("{} has no manifest, so it is put aside and the snapshot is loaded.", orphan);
                disk.rename(orphan, orphan.resolveSibling(orphan.getFileName() + ".unlisted"));
            }
            chooseSnapshot(settings.snapshotFile());
            if (snapshot.isPresent() && listed.isPresent()) {
                LOG.info("The AOF holds nothing, so it starts afresh from {}.", snapshot.get());
            }
            continuesAof = snapshot.isEmpty() && !restores;
            if (continuesAof && listed.filter(aof -> aof.size() > 0).isPresent()) {
                replay(listed.get()); // Its base may hold scripts.
            } else if (continuesAof && listed.isEmpty()) {
                disk.open(files.pathOf(files.nextIncrement())).close();
                files.publish(AofManifest.EMPTY.with(files.nextIncrement()));
            }
        }
    }

    private void replay(AofFiles files) throws IOException {
        aofFiles = Optional.of(files);
        snapshot = files.base().map(SnapshotSource::name);
    }
}
