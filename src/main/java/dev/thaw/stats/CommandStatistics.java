package dev.thaw.stats;

import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;

/** How often one command has run, and for how long. */
public final class CommandStatistics {
    private static final long LONGEST_MICROS = 1_000_000;

    private final Histogram micros = new Histogram(1, LONGEST_MICROS, 2);
    private long totalNanos;
    private long rejected;
    private long failed;

    public void countCall(long nanos, boolean succeeded) {
        micros.recordValue(Math.min(nanos / 1000, LONGEST_MICROS));
        totalNanos += nanos;
        failed += succeeded ? 0 : 1;
    }

    public void countRejection() {
        rejected++;
    }

    public long calls() {
        return micros.getTotalCount();
    }

    public long totalMicros() {
        return totalNanos / 1000;
    }

    public long rejected() {
        return rejected;
    }

    public long failed() {
        return failed;
    }

    public double microsAt(double percentile) {
        return (double) micros.getValueAtPercentile(percentile);
    }

    /** For each power of two at which it grows, the number of calls that took at most so many microseconds. */
    public Map<Long, Long> cumulativeCalls() {
        Map<Long, Long> counts = new TreeMap<>();
        for (long limit = 1, counted = 0; counted < calls(); limit *= 2) {
            long count = micros.getCountBetweenValues(0, Math.min(limit, LONGEST_MICROS));
            if (count > counted) {
                counts.put(limit, count);
            }
            counted = count;
        }
        return counts;
    }
}
