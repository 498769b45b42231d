package dev.thaw.persistence;

import dev.thaw.platform.Disk;
import java.io.IOException;

/** The data on disk cannot be used. The message is one sentence for the user, with the cause and the remedy. */
public final class StorageException extends Exception {
    private static final long serialVersionUID = 1L;

    public StorageException(String message) {
        super(message);
    }

    static StorageException of(IOException cause) {
        return new StorageException(
                cause instanceof LockFile.Taken
                        ? cause.getMessage()
                                + "; stop that server, choose another --dir, or only look, with: open FILE."
                        : "Cannot use the AOF: " + Disk.explain(cause) + "; check its directory and the disk.");
    }
}
