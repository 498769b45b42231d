package dev.thaw.module.timeseries;

import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.util.Optional;

/**
 * The mean height of the line that joins a bucket's samples. The line reaches an edge of the bucket only where a sample
 * lies beyond that edge. Samples must come in order of time.
 */
final class TimeWeightedMean implements Accumulator {
    private double area;
    private long previousTime;
    private double previousValue;
    private long bucketStart;
    private long bucketEnd;
    private long lineStart;
    private long lineEnd;
    private boolean nothingBefore = true;
    private long count;

    /** The value at some time on the straight line through two samples. */
    static double interpolate(Sample left, Sample right, long time) {
        double rise = (double) (time - left.time()) * (right.value() - left.value());
        return left.value() + rise / (double) (right.time() - left.time());
    }

    void open(long start, long end, Optional<Sample> before) {
        bucketStart = start;
        bucketEnd = end;
        nothingBefore = before.isEmpty();
        before.ifPresent(sample -> moveTo(sample.time(), sample.value()));
    }

    @Override
    public void add(long time, double value) {
        if (count > 0) {
            addTrapezoid(previousValue, value, time - previousTime);
        } else if (nothingBefore) {
            lineStart = time;
        } else {
            lineStart = bucketStart;
            addTrapezoid(interpolate(previous(), new Sample(time, value), bucketStart), value, time - bucketStart);
        }
        moveTo(time, value);
        lineEnd = time;
        count++;
    }

    /** Draws the line on to the end of the bucket, toward the next sample. */
    void close(Sample after) {
        addTrapezoid(previousValue, interpolate(previous(), after, bucketEnd), bucketEnd - previousTime);
        lineEnd = bucketEnd;
    }

    Sample previous() {
        return new Sample(previousTime, previousValue);
    }

    @Override
    public double result() {
        return lineEnd == lineStart ? previousValue : area / (double) (lineEnd - lineStart);
    }

    @Override
    public void exchange(StateFields fields) throws IOException {
        area = fields.decimal("area", area);
        previousTime = fields.number("previousTime", previousTime);
        previousValue = fields.decimal("previousValue", previousValue);
        bucketStart = fields.number("bucketStart", bucketStart);
        bucketEnd = fields.number("bucketEnd", bucketEnd);
        lineStart = fields.number("lineStart", lineStart);
        lineEnd = fields.number("lineEnd", lineEnd);
        nothingBefore = fields.flag("nothingBefore", nothingBefore, 0);
        count = fields.number("count", count);
        MalformedDataException.require(!fields.flag("backward", false, 0), "a rule runs backward in time");
    }

    private void addTrapezoid(double left, double right, long width) {
        area += (left + right) * (double) width / 2;
    }

    private void moveTo(long time, double value) {
        previousTime = time;
        previousValue = value;
    }
}
