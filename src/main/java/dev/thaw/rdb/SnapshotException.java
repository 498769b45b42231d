package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A snapshot cannot be read. The message is one sentence for the user, with the place, the cause and the remedy. */
public final class SnapshotException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String problem;

    public SnapshotException(String problem, String remedy) {
        super(problem + "; " + remedy + ".");
        this.problem = problem;
    }

    public static SnapshotException repeated(Location at, int db, Bytes key) {
        return damaged(at, key, "database " + db + " has this key twice");
    }

    public static SnapshotException damaged(Location at, @Nullable Bytes key, String cause) {
        return damaged(at, key, cause, "--salvage yes serves the keys before that");
    }

    public static SnapshotException damaged(Location at, @Nullable Bytes key, String cause, String remedy) {
        return new SnapshotException(
                "%s is damaged at %s%s: %s"
                        .formatted(at.file(), at.describe(), key == null ? "" : ", in key " + key, cause),
                remedy);
    }

    public static SnapshotException unreadable(Path file, IOException cause) {
        String subject = "Cannot read " + file + ": ";
        if (cause instanceof AccessDeniedException) {
            return new SnapshotException(subject + "permission is denied", "give this user the right to read it");
        }
        if (cause instanceof NoSuchFileException) {
            return new SnapshotException(subject + "there is no such file", "check the path");
        }
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return new SnapshotException(subject + reason, "check the path and the disk");
    }

    /** The message without its remedy or full stop. */
    public String problem() {
        return problem;
    }
}
