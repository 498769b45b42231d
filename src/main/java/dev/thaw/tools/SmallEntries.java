package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.value.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Makes entries of the small records that follow one, so that they can be looked up together. */
final class SmallEntries {
    private static final int MAX_LENGTH = 128;

    private SmallEntries() {}

    /** @param last the entry that the snapshot has just given */
    static List<Entry> after(Entry last, Snapshot snapshot) throws SnapshotException {
        List<Entry> run = new ArrayList<>();
        snapshot.passSmallRecords((key, value, expiry, offset, storedBytes) -> {
            run.add(new Entry(
                    last.db(),
                    key.copy(),
                    value.unpack(),
                    Deadline.toInstant(expiry),
                    Duration.ZERO,
                    OptionalInt.empty(),
                    last.at().withOffset(offset),
                    storedBytes,
                    Optional.empty()));
            return run.size() < MAX_LENGTH;
        });
        return run;
    }
}
