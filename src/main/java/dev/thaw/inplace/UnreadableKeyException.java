package dev.thaw.inplace;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.SnapshotException;

/** A key that is served in place cannot be read from its file. The message is the error to reply with. */
public final class UnreadableKeyException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String CODE = "ERR ";

    UnreadableKeyException(SnapshotException cause) {
        super(CODE + Bytes.of(requireNonNull(cause.getMessage())).latin1(), cause, false, false);
    }

    /** The same, for a reader who is no client. */
    public SnapshotException inSnapshot() {
        return (SnapshotException) requireNonNull(getCause());
    }
}
