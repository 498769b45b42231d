package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.EntryContents;
import dev.thaw.value.Deadline;
import java.time.Instant;
import java.util.Optional;

/** Entries with something changed. */
final class Entries {
    private Entries() {}

    static Entry inDatabase(Entry entry, int db) {
        return copy(entry, db, entry.expiresAt());
    }

    /** Changes the deadline of a key, if it has one, and those of its members, which change in place. */
    static Entry withDeadlines(Entry entry, EntryContents.DeadlineChange<ToolException> change) throws ToolException {
        entry.contents().changeDeadlines(deadline -> Math.min(change.apply(deadline), Deadline.MAX_FOR_MEMBER));
        return entry.expiresAt().isEmpty()
                ? entry
                : copy(entry, entry.db(), Deadline.toInstant(change.apply(Deadline.of(entry.expiresAt()))));
    }

    /** The same key with all its value in memory. */
    static Entry inMemory(Entry entry) {
        return new Entry(
                entry.db(),
                entry.key(),
                entry.contents().inMemory(),
                entry.expiresAt(),
                entry.idle(),
                entry.frequency(),
                entry.at(),
                entry.storedBytes(),
                Optional.empty());
    }

    private static Entry copy(Entry entry, int db, Optional<Instant> expiresAt) {
        return new Entry(
                db,
                entry.key(),
                entry.value(),
                expiresAt,
                entry.idle(),
                entry.frequency(),
                entry.at(),
                entry.storedBytes(),
                entry.spilled());
    }
}
