package dev.thaw.rdb;

import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.Value;
import java.io.IOException;
import java.nio.file.Path;

/** Takes the keys of one plain RDB stream with their values left where they lie. */
public interface ReferenceSink {
    interface Factory {
        ReferenceSink open(Path file, RecordFormat format) throws IOException;
    }

    /** What the aux fields after a value add to it, or its own layout holds. */
    enum Extras {
        NONE,
        FIELDS,
        /** Members with deadlines, with or without fields. */
        MEMBER_DEADLINES;

        /** Those of a value that no aux fields follow. */
        public static Extras of(Value value) {
            return value instanceof ExpiringMembers members && members.earliestDeadline() != Deadline.NONE
                    ? MEMBER_DEADLINES
                    : NONE;
        }
    }

    /**
     * Takes a key.
     *
     * @param offset where a {@link RecordCursor} finds the head again
     * @param checksum of the value, and unless there are no extras of the aux fields after it too
     */
    void take(int db, RecordHead head, long offset, int checksum, Extras extras);
}
