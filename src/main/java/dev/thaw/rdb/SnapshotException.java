package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A snapshot cannot be read. The message is one sentence for the user, with the place and the cause. */
public final class SnapshotException extends Exception {
    private static final long serialVersionUID = 1L;

    SnapshotException(String message) {
        super(message);
    }

    public static SnapshotException damaged(Location at, @Nullable Bytes key, String problem) {
        return new SnapshotException("%s is damaged at offset %d%s: %s."
                .formatted(at.file(), at.offset(), key == null ? "" : ", in key " + key, problem));
    }

    static SnapshotException unreadable(Path file, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission is denied; give this user the right to read it"
                : cause instanceof NoSuchFileException
                        ? "there is no such file; check the path"
                        : (cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage())
                                + "; check the path and the disk";
        return new SnapshotException("Cannot read " + file + ": " + reason + ".");
    }
}
