package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.value.Deadline;
import dev.thaw.value.StringValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Makes entries of the plain strings that follow one, so that they can be looked up together. */
final class StringRun {
    private static final int MAX_LENGTH = 128;

    private StringRun() {}

    /** @param last the entry that the snapshot has just given */
    static List<Entry> after(Entry last, Snapshot snapshot) throws SnapshotException {
        List<Entry> run = new ArrayList<>();
        snapshot.passPlainStrings((key, value, deadline, offset) -> {
            run.add(new Entry(
                    last.db(),
                    key.compact(),
                    new StringValue(value.compact()),
                    Deadline.toInstant(deadline),
                    Duration.ZERO,
                    OptionalInt.empty(),
                    last.at().withOffset(offset),
                    storedBytes(key, value),
                    Optional.empty()));
            return run.size() < MAX_LENGTH;
        });
        return run;
    }

    // type (1 byte) | key | value. The length before each of those takes one byte, or two from 64 up.
    static long storedBytes(Bytes key, Bytes value) {
        return 1L + key.length() + (key.length() < 64 ? 1 : 2) + value.length() + (value.length() < 64 ? 1 : 2);
    }
}
