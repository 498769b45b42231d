package dev.thaw.inplace;

import static java.util.Objects.requireNonNull;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.RecordCursor;
import dev.thaw.rdb.RecordFormat;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The records of one snapshot in one file. Once the scan is over, they are read by one thread at a time. */
final class RecordFile {
    private final Location start;
    private final int snapshot;
    private final RecordFormat format;
    private final MemoryBudget budget;
    private @Nullable RandomAccessBytes bytes;
    private @Nullable RecordCursor cursor;

    /** The number tells which of a shard's snapshots, joined end to end, this belongs to. */
    RecordFile(Location start, int snapshot, RecordFormat format, MemoryBudget budget) {
        this.start = start;
        this.snapshot = snapshot;
        this.format = format;
        this.budget = budget;
    }

    void setBytes(RandomAccessBytes mapped) {
        bytes = mapped;
    }

    RandomAccessBytes bytes() {
        return requireNonNull(bytes);
    }

    int snapshot() {
        return snapshot;
    }

    Location at(long offset) {
        return start.withOffset(offset);
    }

    RecordCursor cursor() {
        if (cursor == null) {
            cursor = new RecordCursor(bytes(), format, budget);
        }
        return cursor;
    }

    UnreadableKeyException unreadable(IOException cause) {
        return new UnreadableKeyException(new SnapshotException(
                "Cannot read from " + start.file() + ", which is served in place: " + cause.getMessage(),
                "put the file back as it was, or restart the server"));
    }
}
