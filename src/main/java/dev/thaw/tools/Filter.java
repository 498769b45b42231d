package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.bytes.HashSlot;
import dev.thaw.bytes.SlotRange;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.LongLists;
import dev.thaw.value.Deadline;
import dev.thaw.value.OpaqueValue;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Which keys a tool takes. An empty collection here sets no limit.
 *
 * @param expiredBy keys and members that have expired by then are left out
 */
public record Filter(
        Set<Integer> databases,
        List<Glob> matches,
        List<Glob> excludes,
        Set<String> types,
        List<SlotRange> slots,
        Optional<Instant> expiredBy,
        boolean dropsOpaque) {
    public static final Filter NONE =
            new Filter(Set.of(), List.of(), List.of(), Set.of(), List.of(), Optional.empty(), false);

    /** Whether a key passes the filter. If {@code expiredBy} is set, this also removes expired members from the value. */
    boolean admits(Entry entry) {
        return (databases.isEmpty() || databases.contains(entry.db()))
                && (types.isEmpty() || types.contains(entry.value().typeName().toLowerCase(Locale.ROOT)))
                && !(dropsOpaque && entry.value() instanceof OpaqueValue)
                && (slots.isEmpty() || takesSlot(HashSlot.of(entry.key())))
                && (matches.isEmpty() || anyMatches(matches, entry.key()))
                && (excludes.isEmpty() || !anyMatches(excludes, entry.key()))
                && (expiredBy.isEmpty() || survives(entry, expiredBy.get().toEpochMilli()));
    }

    boolean admitsAll() {
        return databases.isEmpty()
                && matches.isEmpty()
                && excludes.isEmpty()
                && types.isEmpty()
                && slots.isEmpty()
                && expiredBy.isEmpty()
                && !dropsOpaque;
    }

    /** The least that a reader must keep of a large collection for this filter. */
    LongLists needs() {
        return expiredBy.isPresent() ? LongLists.KEEP_ON_DISK : LongLists.ONLY_COUNT;
    }

    private boolean takesSlot(int slot) {
        return slots.stream().anyMatch(range -> range.contains(slot));
    }

    private static boolean anyMatches(List<Glob> patterns, Bytes key) {
        return patterns.stream().anyMatch(pattern -> pattern.matches(key));
    }

    private static boolean survives(Entry entry, long now) {
        entry.contents().removeExpired(now);
        boolean isEmptied = entry.value().isEmptyCollection() && entry.elements() == 0;
        return !isEmptied && !Deadline.hasPassed(Deadline.of(entry.expiresAt()), now);
    }
}
