package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A way to make one value of the samples in a bucket. Snapshots hold the ordinal plus one. */
enum Aggregator {
    MIN,
    MAX,
    SUM,
    AVG,
    COUNT,
    FIRST,
    LAST,
    RANGE,
    STD_P,
    STD_S,
    VAR_P,
    VAR_S,
    TWA,
    COUNTNAN,
    COUNTALL;

    static Optional<Aggregator> named(Bytes word) {
        return Stream.of(values())
                .filter(aggregator -> word.is(aggregator.title()))
                .findAny();
    }

    String title() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }

    /** Whether a value is one for this aggregator to take. */
    boolean takes(double value) {
        return this == COUNTALL || Double.isNaN(value) == (this == COUNTNAN);
    }

    boolean isCount() {
        return this == COUNT || this == COUNTNAN || this == COUNTALL;
    }

    /** The value of a bucket from which it has taken nothing. */
    double ofNothing() {
        return isCount() || this == SUM ? 0 : Double.NaN;
    }

    Accumulator start() {
        return switch (this) {
            case MIN, MAX, RANGE -> new Accumulator.Extremes(this);
            case SUM, COUNT, COUNTNAN, COUNTALL -> new Accumulator.Total(isCount());
            case AVG -> new Accumulator.Mean();
            case FIRST -> new Accumulator.First();
            case LAST -> new Accumulator.Last();
            case STD_P, STD_S, VAR_P, VAR_S -> new Accumulator.Spread(this);
            case TWA -> new TimeWeightedMean();
        };
    }
}
