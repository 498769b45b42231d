package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.memory.MemoryBudget;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The clause {@code GROUPBY label REDUCE reducer}, which makes one series of all that share a label's value. */
record Grouping(Bytes label, Aggregator reducer) {
    private static final int BYTES_PER_TIME = 128;

    static Grouping parse(List<Bytes> words, Arguments args) {
        if (words.size() != 3 || !words.get(1).is("REDUCE")) {
            throw args.wrongNumber();
        }
        Aggregator reducer = Aggregator.named(words.get(2))
                .filter(named -> named != Aggregator.FIRST && named != Aggregator.LAST && named != Aggregator.TWA)
                .orElseThrow(() -> Errors.of("Invalid reducer type"));
        return new Grouping(words.get(0), reducer);
    }

    /** The series by their value of the label. Those without it are left out. */
    SortedMap<Bytes, SortedMap<Bytes, Series>> groupsOf(SortedMap<Bytes, Series> found) {
        SortedMap<Bytes, SortedMap<Bytes, Series>> groups = new TreeMap<>();
        found.forEach((key, series) -> series.options.labels().stream()
                .filter(own -> own.name().equals(label))
                .findFirst()
                .ifPresent(own -> groups.computeIfAbsent(own.value(), value -> new TreeMap<>())
                        .put(key, series)));
        return groups;
    }

    Rows reduce(SeriesKeys keys, SortedMap<Bytes, Series> members, RangeQuery query, boolean reverse) {
        MemoryBudget budget = keys.db().memory();
        // A time at which the reducer has taken nothing is there too, with no accumulator.
        NavigableMap<Long, Optional<Accumulator>> byTime = new TreeMap<>();
        members.forEach((key, series) -> {
            Rows own = query.withoutCount().run(keys, key, series, false);
            budget.reserve((long) BYTES_PER_TIME * own.size());
            for (int row = 0; row < own.size(); row++) {
                Optional<Accumulator> state = byTime.getOrDefault(own.time(row), Optional.empty());
                if (reducer.takes(own.value(row, 0))) {
                    state = Optional.of(state.orElseGet(reducer::start));
                    state.get().add(own.time(row), own.value(row, 0));
                }
                byTime.put(own.time(row), state);
            }
        });
        double ofNothing = reducer.isCount() ? 0 : Double.NaN;
        Rows rows = new Rows(1, budget);
        (reverse ? byTime.descendingMap() : byTime)
                .entrySet().stream()
                        .limit(query.count())
                        .forEachOrdered(at -> rows.add(
                                at.getKey(),
                                at.getValue().map(Accumulator::result).orElse(ofNothing)));
        return rows;
    }
}
