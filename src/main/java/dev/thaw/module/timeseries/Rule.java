package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import java.io.IOException;
import java.util.Optional;

/** A compaction rule, with its open bucket: that of the source's last sample, which the destination does not have yet. */
final class Rule {
    static final int OVERHEAD = 256;
    static final long NO_BUCKET = -1;

    private final Bytes destination;
    private final Aggregator aggregator;
    private final Buckets buckets;
    private long openBucket = NO_BUCKET;
    private boolean hasSamples;
    private Accumulator state;

    Rule(Bytes destination, Aggregator aggregator, Buckets buckets) {
        this.destination = destination;
        this.aggregator = aggregator;
        this.buckets = buckets;
        this.state = aggregator.start();
    }

    Bytes destination() {
        return destination;
    }

    Aggregator aggregator() {
        return aggregator;
    }

    Buckets buckets() {
        return buckets;
    }

    long openBucket() {
        return openBucket;
    }

    /** Whether the aggregator has taken anything in the open bucket. */
    boolean hasSamples() {
        return hasSamples;
    }

    Accumulator state() {
        return state;
    }

    /** Takes up a bucket that was open when the rule was saved. */
    void resume(long bucket, boolean withSamples, StateFields fields) throws IOException {
        openBucket = bucket;
        hasSamples = withSamples && bucket != NO_BUCKET;
        state.exchange(fields);
    }

    /** The open bucket as it stands, which is what LATEST adds. */
    Optional<Sample> latest() {
        return openBucket == NO_BUCKET
                ? Optional.empty()
                : Optional.of(new Sample(openBucket, hasSamples ? state.result() : aggregator.ofNothing()));
    }

    /** Follows a new last sample of the source. Returns whether the target has changed. */
    boolean appended(Sample sample, Series target) {
        boolean isTaken = aggregator.takes(sample.value());
        boolean moves = buckets.labelOf(sample.time()) > openBucket;
        boolean emits = moves && hasSamples;
        Optional<Sample> before = Optional.empty();
        if (emits) {
            if (state instanceof TimeWeightedMean mean) {
                before = Optional.of(mean.previous());
                if (isTaken) {
                    mean.close(sample);
                }
            }
            target.put(new Sample(openBucket, state.result()));
        }
        if (moves) {
            open(sample.time(), before);
        }
        take(sample.time(), sample.value());
        return emits;
    }

    /** Follows a change at or before the source's last sample. Returns whether the target may have changed. */
    boolean revised(long time, Samples source, Series target) {
        if (time >= buckets.labelOf(source.lastTime())) {
            refill(time, source);
            return false;
        }
        rewrite(time, source, target);
        return true;
    }

    /** Follows the removal of some samples from the source, whose last one had been at {@code lastTime}. */
    void removed(long from, long to, long lastTime, Samples source, Series target) {
        long wasOpen = buckets.labelOf(lastTime);
        long nowOpen = source.isEmpty() ? NO_BUCKET : buckets.labelOf(source.lastTime());
        target.samples.remove(buckets.labelOf(from), Math.min(to, wasOpen - 1));
        for (long edge : new long[] {from, to}) {
            if (edge < nowOpen) {
                rewrite(edge, source, target);
            }
        }
        if (source.isEmpty()) {
            openBucket = NO_BUCKET;
            hasSamples = false;
            state = aggregator.start();
        } else if (to >= wasOpen) {
            target.samples.remove(nowOpen, Math.min(nowOpen, wasOpen - 1));
            refill(nowOpen, source);
        }
    }

    private void open(long time, Optional<Sample> before) {
        openBucket = buckets.labelOf(time);
        hasSamples = false;
        state = aggregator.start();
        if (state instanceof TimeWeightedMean mean) {
            mean.open(openBucket, buckets.endOf(time), before);
        }
    }

    private void take(long time, double value) {
        if (aggregator.takes(value)) {
            state.add(time, value);
            hasSamples = true;
        }
    }

    /** Opens this time's bucket, with all that the source has in it. */
    private void refill(long time, Samples source) {
        int first = source.countBefore(buckets.labelOf(time));
        int end = source.countThrough(buckets.lastOf(time));
        open(time, source.at(first - 1).filter(sample -> aggregator.takes(sample.value())));
        for (int i = first; i < end; i++) {
            take(source.time(i), source.value(i));
        }
        if (hasSamples && state instanceof TimeWeightedMean mean) {
            source.at(end).filter(sample -> aggregator.takes(sample.value())).ifPresent(mean::close);
        }
    }

    /** Works out the target's sample for a bucket that has closed. */
    private void rewrite(long time, Samples source, Series target) {
        Rule closed = new Rule(destination, aggregator, buckets);
        closed.refill(time, source);
        if (closed.hasSamples) {
            target.put(new Sample(closed.openBucket, closed.state.result()));
        } else {
            target.samples.remove(closed.openBucket, closed.openBucket);
        }
    }
}
