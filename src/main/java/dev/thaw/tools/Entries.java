package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Entries with something changed. */
final class Entries {
    /** Gives the deadline that replaces another, or {@link Deadline#NONE}. */
    interface DeadlineChange {
        long apply(long deadline) throws ToolException;
    }

    private Entries() {}

    static Entry inDatabase(Entry entry, int db) {
        return copy(entry, db, entry.expiresAt());
    }

    /** Changes the deadline of a key, if it has one, and those of its members, which change in place. */
    static Entry withDeadlines(Entry entry, DeadlineChange change) throws ToolException {
        if (entry.value() instanceof ExpiringMembers members) {
            for (Bytes member : List.copyOf(members.expiring())) {
                members.setDeadline(
                        member, Math.min(change.apply(members.deadlineOf(member)), Deadline.MAX_FOR_MEMBER));
            }
        }
        return entry.expiresAt().isEmpty()
                ? entry
                : copy(entry, entry.db(), Deadline.toInstant(change.apply(Deadline.of(entry.expiresAt()))));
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
