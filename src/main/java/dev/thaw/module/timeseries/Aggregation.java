package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The AGGREGATION clause of a range query.
 *
 * @param offset how far after a bucket's start the time is that it is reported at
 * @param withEmpty whether buckets with no sample are reported too
 */
record Aggregation(List<Aggregator> aggregators, Buckets buckets, long offset, boolean withEmpty) {
    private static final int MAX_AGGREGATORS = 16;
    private static final String UNREADABLE = "Couldn't parse AGGREGATION";

    static Optional<Aggregation> parse(Keywords request, long alignment) {
        return request.after("AGGREGATION").map(words -> {
            List<Aggregator> aggregators = aggregatorsOf(words);
            long duration = durationOf(words);
            Errors.check(
                    standsAt(request, "EMPTY", 3, 5),
                    "EMPTY flag should be the 3rd or 5th flag after AGGREGATION flag");
            Errors.check(
                    standsAt(request, "BUCKETTIMESTAMP", 3, 4),
                    "BUCKETTIMESTAMP flag should be the 3rd or 4th flag after AGGREGATION flag");
            long offset = request.after("BUCKETTIMESTAMP")
                    .map(rest -> offsetOf(rest, duration))
                    .orElse(0L);
            return new Aggregation(aggregators, new Buckets(duration, alignment), offset, request.has("EMPTY"));
        });
    }

    /** Reads the first of the words after AGGREGATION. */
    static List<Aggregator> aggregatorsOf(List<Bytes> words) {
        Errors.check(words.size() >= 2, UNREADABLE);
        Errors.check(!words.get(0).isEmpty(), "Unknown aggregation type");
        List<Aggregator> aggregators = new ArrayList<>();
        for (String name : words.get(0).latin1().split(",", MAX_AGGREGATORS + 1)) {
            Errors.check(!name.isEmpty(), "Empty aggregation type in list");
            Errors.check(aggregators.size() < MAX_AGGREGATORS, "Too many aggregation types");
            aggregators.add(
                    Aggregator.named(Bytes.ofLatin1(name)).orElseThrow(() -> Errors.of("Unknown aggregation type")));
        }
        return aggregators;
    }

    /** Reads the second of the words after AGGREGATION. */
    static long durationOf(List<Bytes> words) {
        long duration = Keywords.integer(words, 1, UNREADABLE);
        Errors.check(duration > 0, "bucketDuration must be greater than zero");
        return duration;
    }

    private static boolean standsAt(Keywords request, String keyword, int place, int otherPlace) {
        int distance = request.indexOf(keyword) - request.indexOf("AGGREGATION");
        return !request.has(keyword) || distance == place || distance == otherPlace;
    }

    private static long offsetOf(List<Bytes> words, long duration) {
        String error = "unknown BUCKETTIMESTAMP parameter";
        return switch (Keywords.word(words, 0, error).toLowerCase().latin1()) {
            case "-", "start" -> 0;
            case "~", "mid" -> duration / 2;
            case "+", "end" -> duration;
            default -> throw Errors.of(error);
        };
    }
}
