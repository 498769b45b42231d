package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.memory.MemoryBudget;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What a range command asks of each series. Both ends are included. */
record RangeQuery(
        long from,
        long to,
        boolean latest,
        long count,
        Optional<Set<Long>> times,
        Optional<RangeQuery.Bounds> values,
        Optional<Aggregation> aggregation) {
    record Bounds(double min, double max) {}

    static final String SYNTAX =
            "from to [LATEST] [FILTER_BY_TS time [time ...]] [FILTER_BY_VALUE min max] [COUNT count]"
                    + " [[ALIGN alignment] AGGREGATION aggregator[,aggregator...] duration [BUCKETTIMESTAMP <start | mid | end>] [EMPTY]]";
    private static final int MAX_TIMES = 128;

    /** Reads the two ends, and the options that follow them. */
    static RangeQuery parse(List<Bytes> words) {
        long from = words.get(0).is("-") ? 0 : Keywords.natural(words, 0, "wrong fromTimestamp");
        long to = words.get(1).is("+") ? Long.MAX_VALUE : Keywords.natural(words, 1, "wrong toTimestamp");
        Keywords request = new Keywords(words.subList(2, words.size()));
        long count = request.after("COUNT").map(RangeQuery::countOf).orElse(Long.MAX_VALUE);
        Errors.check(
                !request.has("ALIGN") || request.has("AGGREGATION"),
                "ALIGN parameter can only be used with AGGREGATION");
        long alignment =
                request.after("ALIGN").map(rest -> alignmentOf(rest, words)).orElse(0L);
        return new RangeQuery(
                from,
                to,
                request.has("LATEST"),
                count,
                request.after("FILTER_BY_TS").map(RangeQuery::timesOf),
                request.after("FILTER_BY_VALUE").map(RangeQuery::boundsOf),
                Aggregation.parse(request, alignment));
    }

    List<Aggregator> aggregators() {
        return aggregation.map(Aggregation::aggregators).orElse(List.of());
    }

    RangeQuery withoutCount() {
        return new RangeQuery(from, to, latest, Long.MAX_VALUE, times, values, aggregation);
    }

    Rows run(SeriesKeys keys, Bytes key, Series series, boolean reverse) {
        MemoryBudget budget = keys.db().memory();
        Samples selected = select(series, latest ? keys.latest(key, series) : Optional.empty(), budget);
        if (aggregation.isPresent()) {
            return new BucketWalk(this, aggregation.get(), selected, series.retained(), reverse, budget).run();
        }
        Rows rows = new Rows(1, budget);
        for (int i = 0; i < selected.size() && i < count; i++) {
            int index = reverse ? selected.size() - 1 - i : i;
            rows.add(selected.time(index), selected.value(index));
        }
        return rows;
    }

    private Samples select(Series series, Optional<Sample> openBucket, MemoryBudget budget) {
        Samples inRange = series.retained().between(from, to);
        Optional<Sample> extra = openBucket
                .filter(sample -> series.samples.isEmpty() || sample.time() > series.samples.lastTime())
                .filter(sample ->
                        sample.time() >= from && sample.time() <= to && passes(sample.time(), sample.value()));
        if (times.isEmpty() && values.isEmpty() && extra.isEmpty()) {
            return inRange;
        }
        Samples selected = inRange.where(i -> passes(inRange.time(i), inRange.value(i)), budget);
        extra.ifPresent(sample -> selected.append(sample.time(), sample.value(), budget));
        return selected;
    }

    private boolean passes(long time, double value) {
        return (times.isEmpty() || times.get().contains(time))
                && (values.isEmpty()
                        || (value >= values.get().min() && value <= values.get().max()));
    }

    private static long countOf(List<Bytes> words) {
        Errors.check(!words.isEmpty(), "COUNT argument is missing");
        long count = Keywords.integer(words, 0, "Couldn't parse COUNT");
        Errors.check(count > 0, "Invalid COUNT value");
        return count;
    }

    private static long alignmentOf(List<Bytes> words, List<Bytes> ends) {
        String error = "unknown ALIGN parameter";
        return switch (Keywords.word(words, 0, error).toLowerCase().latin1()) {
            case "-", "start" ->
                Keywords.natural(ends, 0, "start alignment can only be used with explicit start timestamp");
            case "+", "end" -> Keywords.natural(ends, 1, "end alignment can only be used with explicit end timestamp");
            default -> Keywords.natural(words, 0, error);
        };
    }

    private static Set<Long> timesOf(List<Bytes> words) {
        Set<Long> times = words.stream()
                .limit(MAX_TIMES)
                .map(word -> Integers.parse(word).orElse(-1))
                .takeWhile(time -> time >= 0)
                .collect(Collectors.toSet());
        Errors.check(!times.isEmpty(), "FILTER_BY_TS one or more arguments are missing");
        return times;
    }

    private static Bounds boundsOf(List<Bytes> words) {
        Errors.check(words.size() >= 2, "FILTER_BY_VALUE one or more arguments are missing");
        return new Bounds(
                Keywords.decimal(words, 0, "Couldn't parse MIN"), Keywords.decimal(words, 1, "Couldn't parse MAX"));
    }
}
