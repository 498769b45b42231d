package dev.thaw.persistence;

import dev.thaw.rdb.Origin;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The care that is taken of files that stand where a snapshot is to go. */
final class SnapshotPlace {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotPlace.class);

    /** Tells one state of a file from the next. */
    private record Stamp(Path file, long size, long modifiedMillis) {
        static Stamp of(Path file) {
            return new Stamp(file, file.toFile().length(), file.toFile().lastModified());
        }
    }

    private final Optional<Path> salvaged;

    // The file as this server last saw it: at the start, or after its own save. The writing thread reads it too.
    private volatile Stamp known;

    SnapshotPlace(Path snapshot, boolean salvages) {
        this.salvaged = Optional.of(snapshot).filter(file -> salvages && Files.exists(file));
        this.known = Stamp.of(snapshot);
    }

    /** The file itself, or one beside it if that is never to be written over. */
    Path targetFor(Path named) {
        boolean untouchable = salvaged.filter(named::equals).isPresent() || Origin.of(named) == Origin.PACKAGED;
        return untouchable ? named.resolveSibling(named.getFileName() + ".saved-by-thaw.rdb") : named;
    }

    /** Keeps a file that another kind of server wrote, or that holds data which this one has never seen. */
    void keepOriginalOf(Path file) throws IOException {
        Origin origin = Origin.of(file);
        if (origin == Origin.NOTHING || (origin == Origin.THAW && known.equals(Stamp.of(file)))) {
            return;
        }
        for (int number = 1; ; number++) {
            Path copy = file.resolveSibling(file.getFileName() + ".original" + (number == 1 ? "" : "." + number));
            if (Files.notExists(copy, LinkOption.NOFOLLOW_LINKS)) {
                linkOrCopy(file, copy);
                LOG.info("Kept the original of {} as {}.", file, copy.getFileName());
                return;
            }
            if (Files.mismatch(copy, file) < 0) { // An earlier attempt got this far.
                return;
            }
        }
    }

    void noteSaved(Path file) {
        known = Stamp.of(file);
    }

    private static void linkOrCopy(Path file, Path copy) throws IOException {
        try {
            Files.createLink(copy, file);
        } catch (FileSystemException | UnsupportedOperationException noLinks) {
            Files.copy(file, copy);
            try (FileChannel written = FileChannel.open(copy)) {
                written.force(true);
            }
        }
    }
}
