package dev.thaw.module.timeseries;

import dev.thaw.memory.MemoryBudget;
import java.util.Optional;

/** One run of an aggregating query over one series, bucket by bucket. */
final class BucketWalk {
    private static final int MAX_EMPTY_BUCKETS = 1_000_000;

    private final RangeQuery query;
    private final Aggregation aggregation;
    private final Buckets buckets;
    private final Samples selected;
    private final boolean reverse;
    private final Rows rows;

    // All of the series but NaN, where twa finds the samples beyond the range. Empty if no aggregator is twa.
    private final Samples surroundings;
    private double carried = Double.NaN;

    BucketWalk(
            RangeQuery query,
            Aggregation aggregation,
            Samples selected,
            Samples all,
            boolean reverse,
            MemoryBudget budget) {
        this.query = query;
        this.aggregation = aggregation;
        this.buckets = aggregation.buckets();
        this.selected = selected;
        this.reverse = reverse;
        this.rows = new Rows(aggregation.aggregators().size(), budget);
        Samples needed = aggregation.aggregators().contains(Aggregator.TWA) ? all : new Samples();
        this.surroundings = needed.hasNan() ? needed.where(i -> !Double.isNaN(needed.value(i)), budget) : needed;
    }

    Rows run() {
        // EMPTY reports the buckets between samples. For twa, those outside the range count as well.
        boolean reachesBack = aggregation.withEmpty() && before(query.from()).isPresent();
        boolean reachesOn = aggregation.withEmpty() && surroundings.lastTime() > query.to();
        if (query.from() > query.to() || (selected.isEmpty() && !(reachesBack && reachesOn))) {
            return rows;
        }
        long earliest = reachesBack ? query.from() : selected.time(0);
        long latest = reachesOn ? query.to() : selected.lastTime();
        Errors.checkData(
                !aggregation.withEmpty()
                        || Math.min(query.count(), (latest - earliest) / buckets.duration()) - selected.size()
                                <= MAX_EMPTY_BUCKETS,
                "EMPTY would report more than a million empty buckets");

        long time = reverse ? latest : earliest;
        while (rows.size() < query.count()) {
            long start = buckets.labelOf(time);
            long last = buckets.lastOf(time);
            int first = selected.countBefore(start);
            int end = selected.countThrough(last);
            report(time, first, end);
            if (reverse ? start <= earliest : last >= latest) {
                break;
            }
            if (aggregation.withEmpty()) {
                time = reverse ? start - 1 : last + 1;
            } else {
                time = selected.time(reverse ? first - 1 : end);
            }
        }
        return rows;
    }

    /** Adds the row for this time's bucket, which holds the selected samples from {@code first} up to {@code end}. */
    private void report(long time, int first, int end) {
        double[] row = new double[aggregation.aggregators().size()];
        boolean hasSamples = false;
        for (int column = 0; column < row.length; column++) {
            Aggregator aggregator = aggregation.aggregators().get(column);
            Accumulator state = aggregator.start();
            boolean hasTaken = state instanceof TimeWeightedMean mean
                    ? weigh(mean, time, first, end)
                    : feed(aggregator, state, first, end, reverse);
            row[column] = hasTaken ? state.result() : ofNothing(aggregator, time);
            carried = aggregator == Aggregator.LAST ? row[column] : carried;
            hasSamples |= hasTaken;
        }
        if (hasSamples || aggregation.withEmpty()) {
            rows.add(Buckets.plus(buckets.labelOf(time), aggregation.offset()), row);
        }
    }

    private boolean feed(Aggregator aggregator, Accumulator state, int first, int end, boolean backward) {
        boolean hasTaken = false;
        for (int i = 0; i < end - first; i++) {
            int index = backward ? end - 1 - i : first + i;
            if (aggregator.takes(selected.value(index))) {
                state.add(selected.time(index), selected.value(index));
                hasTaken = true;
            }
        }
        return hasTaken;
    }

    private boolean weigh(TimeWeightedMean mean, long time, int first, int end) {
        if (first == end) {
            return false;
        }
        mean.open(
                leftEdge(time), rightEdge(time), first == 0 ? before(leftEdge(time)) : lastNumberInBucketOf(first - 1));
        boolean hasTaken = feed(Aggregator.TWA, mean, first, end, false);
        Optional<Sample> next = end < selected.size()
                ? selected.at(end).filter(sample -> !Double.isNaN(sample.value()))
                : surroundings.at(surroundings.countThrough(Math.min(buckets.lastOf(time), query.to())));
        next.ifPresent(mean::close);
        return hasTaken;
    }

    private Optional<Sample> lastNumberInBucketOf(int index) {
        long start = buckets.labelOf(selected.time(index));
        for (int i = index; i >= 0 && selected.time(i) >= start; i--) {
            if (!Double.isNaN(selected.value(i))) {
                return selected.at(i);
            }
        }
        return Optional.empty();
    }

    private double ofNothing(Aggregator aggregator, long time) {
        return switch (aggregator) {
            case LAST -> carried;
            case TWA -> interpolated(leftEdge(time), rightEdge(time));
            default -> aggregator.ofNothing();
        };
    }

    private double interpolated(long start, long end) {
        Optional<Sample> left = before(start);
        Optional<Sample> right = surroundings.at(surroundings.countBefore(end));
        if (left.isEmpty() || right.isEmpty()) {
            return Double.NaN;
        }
        return (TimeWeightedMean.interpolate(left.get(), right.get(), start)
                        + TimeWeightedMean.interpolate(left.get(), right.get(), end))
                / 2;
    }

    private Optional<Sample> before(long time) {
        return surroundings.at(surroundings.countBefore(time) - 1);
    }

    private long leftEdge(long time) {
        return Math.max(buckets.startOf(time), query.from());
    }

    private long rightEdge(long time) {
        return Math.min(buckets.endOf(time), query.to());
    }
}
