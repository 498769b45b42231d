package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The directory of an AOF, locked, and the manifest as it is on disk. */
final class AofDirectory {
    private static final Logger LOG = LoggerFactory.getLogger(AofDirectory.class);

    private final Disk disk;
    private final Path path;
    private final String stem;
    private final LockFile lock;
    private AofManifest manifest = AofManifest.EMPTY;

    AofDirectory(Settings settings, Disk disk) throws StorageException {
        this.disk = disk;
        this.path = pathFor(settings);
        this.stem = settings.get(Directives.APPENDFILENAME);
        try {
            this.lock = LockFile.take(path, settings.get(Directives.PORT));
        } catch (IOException cause) {
            throw StorageException.of(cause);
        }
        try {
            open();
        } catch (StorageException failure) {
            lock.release();
            throw failure;
        }
    }

    static Path pathFor(Settings settings) {
        return settings.directory().resolve(settings.get(Directives.APPENDDIRNAME));
    }

    private void open() throws StorageException {
        try {
            if (Files.exists(manifestPath())) {
                manifest = AofManifest.read(SnapshotSource.of(manifestPath()));
            } else if (!Files.isDirectory(path)) {
                Files.createDirectory(path);
                disk.syncDirectoryOf(path);
            }
        } catch (SnapshotException unreadable) {
            throw new StorageException(requireNonNull(unreadable.getMessage()));
        } catch (IOException cause) {
            throw StorageException.of(cause);
        }
    }

    AofManifest manifest() {
        return manifest;
    }

    Path manifestPath() {
        return path.resolve(stem + ".manifest");
    }

    SnapshotNote snapshotNote() {
        return new SnapshotNote(path.resolve(stem + ".snapshot"));
    }

    Path pathOf(AofManifest.Part part) {
        return path.resolve(part.name());
    }

    AofManifest.Part nextBase() {
        return manifest.nextBase(stem);
    }

    AofManifest.Part nextIncrement() {
        return manifest.nextIncrement(stem);
    }

    /** Files of this AOF that hold data, where there is no manifest to say how they fit together. */
    List<Path> orphans() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(
                            file -> manifest.parts().isEmpty() && file.toFile().length() > 0)
                    .filter(file -> file.getFileName()
                            .toString()
                            .matches(Pattern.quote(stem) + "\\.\\d+\\.(base|incr)\\.(rdb|aof)"))
                    .toList();
        }
    }

    long sizeOf(List<AofManifest.Part> parts) {
        return parts.stream().mapToLong(part -> pathOf(part).toFile().length()).sum();
    }

    /** Puts a manifest in place, and returns the files that are no longer part of the AOF. */
    List<Path> publish(AofManifest next) throws IOException {
        try (AtomicFile file = new AtomicFile(disk, manifestPath())) {
            file.append(next.toBytes());
            file.commit();
        }
        List<Path> obsolete = manifest.parts().stream()
                .filter(part -> !next.parts().contains(part))
                .map(this::pathOf)
                .toList();
        manifest = next;
        return obsolete;
    }

    static void delete(Path obsolete) {
        try {
            Files.deleteIfExists(obsolete);
        } catch (IOException cause) {
            LOG.warn("Cannot remove {}, which the AOF no longer needs: {}.", obsolete, Disk.explain(cause));
        }
    }

    /** Cuts a file back to its last whole command. A damaged length looks just like a cut, so the rest is put aside. */
    static void dropTail(Disk disk, Path file, long from) throws IOException {
        Path aside = file.resolveSibling(file.getFileName() + ".dropped");
        long length = Files.size(file) - from;
        try (FileChannel source = FileChannel.open(file);
                FileChannel kept = disk.open(aside);
                FileChannel log = disk.open(file)) {
            Channels.newInputStream(source.position(from))
                    .transferTo(Channels.newOutputStream(kept.position(kept.size())));
            disk.sync(kept);
            disk.sync(log.truncate(from));
        }
        LOG.warn(
                "{} ends in a cut-off command or transaction at offset {}. Those {} bytes are dropped, and kept in {}.",
                file,
                from,
                length,
                aside.getFileName());
    }

    void release() {
        lock.release();
    }
}
