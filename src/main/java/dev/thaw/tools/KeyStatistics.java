package dev.thaw.tools;

import dev.thaw.value.Deadline;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds up a snapshot's keys for a {@link Report}. */
final class KeyStatistics {
    private static final List<String> SPANS = List.of(
            "already expired",
            "within a minute",
            "within an hour",
            "within a day",
            "within a week",
            "within 30 days",
            "later",
            "never");
    private static final long[] SPAN_ENDS_IN_MINUTES = {0, 1, 60, 24 * 60, 7 * 24 * 60, 30 * 24 * 60};

    private record Large(int db, String key, String type, long elements, long bytes) {}

    private final int top;
    private final long reference;
    private final Map<Integer, Map<String, KeyTotals>> byDatabase = new TreeMap<>();
    private final List<KeyTotals> byExpiry =
            Stream.generate(KeyTotals::new).limit(SPANS.size()).toList();
    private final PriorityQueue<Large> largest = new PriorityQueue<>(Comparator.comparingLong(Large::bytes));
    private final Prefixes prefixes = new Prefixes();

    /** @param reference the time from which expiry is reckoned */
    KeyStatistics(int top, Instant reference) {
        this.top = top;
        this.reference = reference.toEpochMilli();
    }

    void add(KeyBatch keys) {
        KeyTotals ofType = null;
        for (int i = 0; i < keys.size(); i++) {
            if (ofType == null || keys.db(i) != keys.db(i - 1) || !keys.type(i).equals(keys.type(i - 1))) {
                ofType = totalsOf(keys.db(i), keys.type(i));
            }
            long bytes = keys.storedBytes(i);
            ofType.add(1, bytes);
            byExpiry.get(spanOf(keys.deadline(i))).add(1, bytes);
            prefixes.add(keys.key(i), bytes);
            if (largest.size() < top || bytes > largest.element().bytes) {
                addLarge(new Large(keys.db(i), Printable.briefly(keys.key(i)), keys.type(i), keys.elements(i), bytes));
            }
        }
    }

    Prefixes.Group prefixTree() {
        return prefixes.tree();
    }

    List<Report.Table> tables(Prefixes.Group tree) {
        Report.Table types = new Report.Table("types", "Keys by database and type", "db", "type", "keys", Report.BYTES);
        byDatabase.forEach((db, tallies) ->
                new TreeMap<>(tallies).forEach((type, tally) -> types.add(db, type, tally.keys, tally.bytes)));
        Report.Table expiry = new Report.Table(
                "expiry", "Expiry, from " + Instant.ofEpochSecond(reference / 1000), "expires", "keys", Report.BYTES);
        IntStream.range(0, SPANS.size())
                .filter(i -> byExpiry.get(i).keys > 0)
                .forEach(i -> expiry.add(SPANS.get(i), byExpiry.get(i).keys, byExpiry.get(i).bytes));
        Report.Table keys =
                new Report.Table("largest_keys", "Largest keys", "db", "key", "type", "elements", Report.BYTES);
        largest.stream()
                .sorted(Comparator.comparingLong(Large::bytes).reversed().thenComparing(Large::key))
                .forEach(key -> keys.add(key.db, key.key, key.type, key.elements, key.bytes));
        Report.Table groups = new Report.Table("largest_prefixes", "Largest prefixes", "prefix", "keys", Report.BYTES);
        below(tree)
                .filter(group -> group.keys() > 1)
                .sorted(Comparator.comparingLong(Prefixes.Group::bytes).reversed())
                .limit(top)
                .forEach(group -> groups.add(group.prefix(), group.keys(), group.bytes()));
        return List.of(types, expiry, keys, groups);
    }

    private KeyTotals totalsOf(int db, String type) {
        return byDatabase
                .computeIfAbsent(db, unused -> new HashMap<>())
                .computeIfAbsent(type, unused -> new KeyTotals());
    }

    private void addLarge(Large key) {
        largest.add(key);
        if (largest.size() > top) {
            largest.remove();
        }
    }

    private static Stream<Prefixes.Group> below(Prefixes.Group group) {
        return group.children().stream().flatMap(child -> Stream.concat(Stream.of(child), below(child)));
    }

    private int spanOf(long deadline) {
        if (deadline == Deadline.NONE) {
            return SPANS.size() - 1;
        }
        int span = 0;
        while (span < SPAN_ENDS_IN_MINUTES.length && deadline - reference >= SPAN_ENDS_IN_MINUTES[span] * 60_000) {
            span++;
        }
        return span;
    }
}
