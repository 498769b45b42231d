package dev.thaw.module.timeseries;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.packed.MalformedDataException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Samples in order of time, with no time twice. Appending, and removing from either end, take constant time on average. */
final class Samples {
    static final int BYTES_EACH = 16;
    private static final int MAX_SIZE = 1 << 30;

    private long[] times;
    private double[] values;
    private int start;
    private int end;

    Samples() {
        this(new long[0], new double[0], 0, 0);
    }

    private Samples(long[] times, double[] values, int start, int end) {
        this.times = times;
        this.values = values;
        this.start = start;
        this.end = end;
    }

    int size() {
        return end - start;
    }

    boolean isEmpty() {
        return start == end;
    }

    long time(int index) {
        return times[start + index];
    }

    double value(int index) {
        return values[start + index];
    }

    Optional<Sample> at(int index) {
        return index >= 0 && index < size() ? Optional.of(new Sample(time(index), value(index))) : Optional.empty();
    }

    Optional<Sample> last() {
        return at(size() - 1);
    }

    /** The time of the last sample, or 0 if there is none. */
    long lastTime() {
        return isEmpty() ? 0 : times[end - 1];
    }

    /** The index of the sample at this time, or a negative number. */
    int indexOf(long time) {
        int found = Arrays.binarySearch(times, start, end, time);
        return found < 0 ? -1 : found - start;
    }

    int countBefore(long time) {
        int found = Arrays.binarySearch(times, start, end, time);
        return (found < 0 ? -found - 1 : found) - start;
    }

    int countThrough(long time) {
        return time == Long.MAX_VALUE ? size() : countBefore(time + 1);
    }

    /** A view of the samples from one time through another, for reading until the next change. */
    Samples between(long from, long to) {
        int first = countBefore(from);
        return new Samples(times, values, start + first, start + Math.max(first, countThrough(to)));
    }

    boolean hasNan() {
        return Arrays.stream(values, start, end).anyMatch(Double::isNaN);
    }

    /** A copy of the samples whose indexes pass a test. */
    Samples where(IntPredicate test, MemoryBudget budget) {
        Samples kept = new Samples();
        for (int i = 0; i < size(); i++) {
            if (test.test(i)) {
                kept.append(time(i), value(i), budget);
            }
        }
        return kept;
    }

    /** Adds to samples that are being built. Throws {@link MalformedDataException} unless the time is the latest. */
    void append(long time, double value, MemoryBudget budget) {
        MalformedDataException.require(
                time >= 0 && (isEmpty() || time > lastTime()), "the times of its samples do not rise from 0");
        if (end == times.length) {
            budget.reserve(growthFor(1));
        }
        put(time, value);
    }

    /** Adds or replaces a sample. The caller has reserved {@link #growthFor}. */
    void put(long time, double value) {
        int index = time > lastTime() ? size() : countBefore(time);
        if (index == size() || time(index) != time) {
            if (end == times.length) {
                reallocate();
            }
            move(start + index, start + index + 1, size() - index);
            end++;
        }
        times[start + index] = time;
        values[start + index] = value;
    }

    /** Removes the samples from one time through another, and counts them. */
    int remove(long from, long to) {
        int first = countBefore(from);
        int count = countThrough(to) - first;
        if (count <= 0) {
            return 0;
        }
        if (first == 0) {
            start += count;
        } else {
            move(start + first + count, start + first, size() - first - count);
            end -= count;
        }
        if (capacityFor(size()) < times.length / 8) {
            reallocate();
        }
        return count;
    }

    /** How many bytes may be allocated to take so many more samples. */
    long growthFor(int count) {
        if (count > MAX_SIZE - size()) {
            throw NoRoomException.forWork();
        }
        return count <= times.length - end ? 0 : (long) BYTES_EACH * capacityFor(size() + count);
    }

    long memoryUsage() {
        return (long) BYTES_EACH * times.length;
    }

    private static int capacityFor(int size) {
        return size + size / 2 + 4;
    }

    private void move(int from, int to, int count) {
        System.arraycopy(times, from, times, to, count);
        System.arraycopy(values, from, values, to, count);
    }

    private void reallocate() {
        long[] newTimes = new long[capacityFor(size())];
        double[] newValues = new double[newTimes.length];
        System.arraycopy(times, start, newTimes, 0, size());
        System.arraycopy(values, start, newValues, 0, size());
        times = newTimes;
        values = newValues;
        end -= start;
        start = 0;
    }
}
