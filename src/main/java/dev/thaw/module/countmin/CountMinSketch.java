package dev.thaw.module.countmin;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.Murmur;
import dev.thaw.module.sketch.Growth;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.ToLongFunction;

/** Rows of unsigned 32-bit counters, kept in the little-endian form in which they are saved. */
final class CountMinSketch extends ModuleValue {
    record Weighted(CountMinSketch sketch, long weight) {}

    static final long MAX_COUNT = 0xFFFF_FFFFL;
    static final int MAX_DEPTH = 4096;

    private static final int OVERHEAD = 112;

    final int width;
    final int depth;
    private final byte[] counterBytes;
    private final ByteBuffer counters;
    private long total;

    CountMinSketch(long width, long depth, long total, byte[] counters) {
        require(depth >= 1 && depth <= MAX_DEPTH, "it does not have 1 to 4,096 rows");
        require(width >= 1 && counters.length == bytesFor(width, depth), "its counters do not fill its rows");
        this.width = (int) width;
        this.depth = (int) depth;
        this.total = total;
        this.counterBytes = counters;
        this.counters = ByteBuffer.wrap(counters).order(ByteOrder.LITTLE_ENDIAN);
    }

    static CountMinSketch create(long width, long depth, Growth growth) {
        growth.reserve(0, bytesFor(width, depth));
        return new CountMinSketch(width, depth, 0, new byte[(int) bytesFor(width, depth)]);
    }

    long total() {
        return total;
    }

    Bytes counters() {
        return Bytes.wrap(counterBytes);
    }

    long estimate(Bytes item) {
        long least = MAX_COUNT;
        for (int row = 0; row < depth; row++) {
            least = Math.min(least, counterAt(offsetOf(item, row)));
        }
        return least;
    }

    /** Returns the item's new estimate. Counters stop at {@link #MAX_COUNT}. */
    long add(Bytes item, long amount) {
        long least = MAX_COUNT;
        for (int row = 0; row < depth; row++) {
            int offset = offsetOf(item, row);
            long count = Math.min(MAX_COUNT, counterAt(offset) + Math.min(amount, MAX_COUNT));
            counters.putInt(offset, (int) count);
            least = Math.min(least, count);
        }
        total += amount;
        return least;
    }

    /**
     * Becomes the weighted sum of sketches of its own dimensions, and tells whether that changed it. If a sum is out
     * of range, it throws {@link ArithmeticException} and stays as it is.
     */
    boolean assignSum(List<Weighted> sources, MemoryBudget budget) {
        budget.reserve(counters.capacity());
        ByteBuffer sums = ByteBuffer.allocate(counters.capacity()).order(ByteOrder.LITTLE_ENDIAN);
        while (sums.hasRemaining()) {
            int offset = sums.position();
            sums.putInt((int) sum(sources, sketch -> sketch.counterAt(offset), MAX_COUNT));
        }
        long sumOfTotals = sum(sources, CountMinSketch::total, Long.MAX_VALUE);
        boolean changed = sumOfTotals != total || !sums.rewind().equals(counters);
        sums.get(0, counterBytes);
        total = sumOfTotals;
        return changed;
    }

    @Override
    public String typeName() {
        return CountMinType.INSTANCE.typeName();
    }

    @Override
    protected StoredForm encode() {
        return CountMinType.encode(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return OVERHEAD + (long) counters.capacity();
    }

    private static long sum(List<Weighted> sources, ToLongFunction<CountMinSketch> term, long max) {
        long sum = 0;
        for (Weighted source : sources) {
            sum = Math.addExact(sum, Math.multiplyExact(term.applyAsLong(source.sketch()), source.weight()));
        }
        if (sum < 0 || sum > max) {
            throw new ArithmeticException("A sum is out of range.");
        }
        return sum;
    }

    /** Stops at the greatest long in place of overflowing. */
    private static long bytesFor(long width, long depth) {
        return (long) ((double) width * (double) depth * Integer.BYTES);
    }

    private int offsetOf(Bytes item, int row) {
        return (row * width + (int) (Murmur.hash32(item, row) % width)) * Integer.BYTES;
    }

    private long counterAt(int offset) {
        return Integer.toUnsignedLong(counters.getInt(offset));
    }
}
