package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.BackupDirectives;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server's dir holds, under the names that its settings give. Nothing here writes. */
record DataDirectory(Settings settings) {
    private static final Logger LOG = LoggerFactory.getLogger(DataDirectory.class);

    /** The AOF that the manifest lists, if there is a manifest. */
    Optional<AofFiles> listedAof() throws IOException, StorageException {
        Optional<SnapshotSource> manifest = sourceOf(manifest());
        return manifest.isEmpty() ? Optional.empty() : Optional.of(AofFiles.listedIn(manifest.get()));
    }

    /** The AOF in one file, as Redis wrote it before version 7. */
    Optional<AofFiles> singleFileAof() throws StorageException {
        return sourceOf(singleFile()).map(file -> new AofFiles(file.name(), List.of(file), false));
    }

    /** The manifest or single file of an AOF that holds data, or may do so and cannot be read. */
    Optional<Path> aofWithData() {
        try {
            Optional<AofFiles> listed = listedAof();
            Optional<AofFiles> aof = listed.filter(found -> found.size() > 0).isPresent() ? listed : singleFileAof();
            return aof.isPresent() && aof.get().holdsData() ? aof.map(AofFiles::name) : Optional.empty();
        } catch (IOException | StorageException unreadable) {
            return Optional.of(Files.exists(manifest()) ? manifest() : singleFile());
        }
    }

    /** Whether the server is to start from the restore setting's backup, which it does only where it has no data. */
    boolean takesRestore() throws IOException, StorageException {
        String named = settings.get(BackupDirectives.RESTORE);
        if (named.isEmpty()) {
            return false;
        }
        Path backup = Path.of(named);
        requireApart(backup);
        Optional<Path> aof = aofWithData();
        // A node may have been emptied, and the backup's keys would then mix with the other nodes' later ones.
        boolean hasRunAsNode = Files.exists(ClusterDirectives.fileOf(settings))
                && (Files.exists(settings.snapshotFile()) || Files.exists(manifest()));
        boolean hasSnapshot = snapshotHoldsData() || (hasRunAsNode && aof.isEmpty());
        if (aof.isPresent() && !hasSnapshot && !settings.get(Directives.APPENDONLY)) {
            throw new StorageException(aof.get() + " holds data, so " + backup
                    + " is not restored there; pass --appendonly yes to go on from that data, or name an empty --dir.");
        }
        if (aof.isPresent() || hasSnapshot) {
            LOG.warn(
                    "{} holds data already, so {} is not restored; for that, name an empty --dir.",
                    settings.directory(),
                    backup);
        }
        return aof.isEmpty() && !hasSnapshot;
    }

    boolean holdsData() {
        return aofWithData().isPresent() || snapshotHoldsData();
    }

    private void requireApart(Path backup) throws IOException, StorageException {
        if (Files.notExists(backup) || !(Files.isDirectory(backup) || Files.isRegularFile(backup))) {
            return;
        }
        Path real = backup.toRealPath();
        Path aofDirectory = realPathOf(AofDirectory.pathFor(settings));
        if (realPathOf(settings.snapshotFile()).startsWith(real)
                || aofDirectory.startsWith(real)
                || real.startsWith(aofDirectory)) {
            throw new StorageException("The server would save into " + backup
                    + ", the backup that it is to restore; name another, empty --dir.");
        }
    }

    private static Path realPathOf(Path path) throws IOException {
        Path absolute = path.toAbsolutePath();
        return Files.exists(absolute)
                ? absolute.toRealPath()
                : realPathOf(requireNonNull(absolute.getParent())).resolve(absolute.getFileName());
    }

    private boolean snapshotHoldsData() {
        if (Files.notExists(settings.snapshotFile())) {
            return false;
        }
        try (Snapshot snapshot = Snapshot.open(settings.snapshotFile(), ReadOptions.forPeek())) {
            return snapshot.holdsData();
        } catch (SnapshotException | NoRoomException damagedOrLarge) {
            return true;
        }
    }

    private Path manifest() {
        return AofDirectory.pathFor(settings).resolve(settings.get(Directives.APPENDFILENAME) + ".manifest");
    }

    private Path singleFile() {
        return settings.directory().resolve(settings.get(Directives.APPENDFILENAME));
    }

    private static Optional<SnapshotSource> sourceOf(Path file) throws StorageException {
        try {
            return Files.isRegularFile(file) ? Optional.of(SnapshotSource.of(file)) : Optional.empty();
        } catch (SnapshotException unreadable) {
            throw new StorageException(requireNonNull(unreadable.getMessage()));
        }
    }
}
