package dev.thaw.module.timeseries;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.resp.ReplyWriter;
import java.util.Arrays;

/** The answer to a range query: times, each with a value for every aggregator. */
final class Rows {
    private final int width;
    private final MemoryBudget budget;
    private long[] times = new long[0];
    private double[] values = new double[0];
    private int size;

    Rows(int width, MemoryBudget budget) {
        this.width = width;
        this.budget = budget;
    }

    int size() {
        return size;
    }

    long time(int row) {
        return times[row];
    }

    double value(int row, int column) {
        return values[row * width + column];
    }

    void add(long time, double... row) {
        if (size == times.length) {
            long capacity = 2L * size + 8;
            if (capacity * width >= Integer.MAX_VALUE) {
                throw NoRoomException.forWork();
            }
            budget.reserve(capacity * (width + 1L) * Long.BYTES);
            times = Arrays.copyOf(times, (int) capacity);
            values = Arrays.copyOf(values, (int) capacity * width);
        }
        times[size] = time;
        System.arraycopy(row, 0, values, size * width, width);
        size++;
    }

    void writeTo(ReplyWriter reply) {
        reply.array(size);
        for (int row = 0; row < size; row++) {
            reply.array(width + 1L).integer(times[row]);
            for (int column = 0; column < width; column++) {
                Replies.value(reply, value(row, column));
            }
        }
    }
}
