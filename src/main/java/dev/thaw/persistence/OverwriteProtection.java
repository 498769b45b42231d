package dev.thaw.persistence;

import dev.thaw.platform.FileStamp;
import dev.thaw.snapshot.ExistingFileKind;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The care that is taken of files that stand where a snapshot is to go. */
final class OverwriteProtection {
    private static final Logger LOG = LoggerFactory.getLogger(OverwriteProtection.class);
    private static final String RESCUE = ".rescue";
    private static final int MAX_NUMBER = 100_000;

    private final Optional<Path> salvaged;

    // The file as this server last saw it: at the start, or after its own save. The writing thread reads it too.
    private volatile Optional<FileStamp> known;

    OverwriteProtection(Path snapshot, boolean salvages) {
        this.salvaged = Optional.of(snapshot).filter(file -> salvages && Files.exists(file));
        this.known = Optional.of(FileStamp.of(snapshot));
    }

    /** A name beside the snapshot that no file has, for the data of a server that cannot go on. */
    static Path freeRescueFile(Path snapshot) {
        return numbered(snapshot, RESCUE)
                .filter(file -> Files.notExists(file, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
    }

    /** The last rescue snapshot, if it is newer than the snapshot itself. */
    static Optional<Path> newerRescueFile(Path snapshot) {
        return numbered(snapshot, RESCUE)
                .takeWhile(Files::exists)
                .reduce((earlier, later) -> later)
                .filter(file -> file.toFile().lastModified() > snapshot.toFile().lastModified());
    }

    /** The server starts without reading the file, which may hold anything. */
    void noteUnread() {
        known = Optional.empty();
    }

    /** The file itself, or one beside it if that is never to be written over. */
    Path targetFor(Path named) {
        boolean untouchable =
                salvaged.filter(named::equals).isPresent() || ExistingFileKind.of(named) == ExistingFileKind.PACKAGED;
        return untouchable ? named.resolveSibling(named.getFileName() + ".saved-by-thaw.rdb") : named;
    }

    /** Keeps a file that another kind of server wrote, or that holds data which this one has never seen. */
    void keepOriginalOf(Path file) throws IOException {
        ExistingFileKind kind = ExistingFileKind.of(file);
        if (kind == ExistingFileKind.NOTHING
                || (kind == ExistingFileKind.THAW && known.equals(Optional.of(FileStamp.of(file))))) {
            return;
        }
        for (int number = 1; ; number++) {
            Path copy = sibling(file, ".original", number);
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
        known = Optional.of(FileStamp.of(file));
    }

    private static Stream<Path> numbered(Path file, String suffix) {
        return IntStream.rangeClosed(1, MAX_NUMBER).mapToObj(number -> sibling(file, suffix, number));
    }

    private static Path sibling(Path file, String suffix, int number) {
        return file.resolveSibling(file.getFileName() + suffix + (number == 1 ? "" : "." + number));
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
