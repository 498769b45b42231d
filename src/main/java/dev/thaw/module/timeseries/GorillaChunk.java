package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;

/**
 * A compressed chunk. Its head holds the first sample, and the coder's state after the last, from which Redis goes on.
 *
 * <pre>
 * chunk   bytes | samples | bits used | first value | first time | last time | last step | last value
 *         | leading zeros | trailing zeros | string of (time value)...
 * time    n ones, and a zero if n is below 6 | the change of the step, signed, in STEP_WIDTHS[n] bits
 * value   0 for the same again | 1 0 xor | 1 1 leading zeros (5 bits), width less one (6 bits), xor
 * </pre>
 */
final class GorillaChunk {
    private static final int[] STEP_WIDTHS = {0, 5, 8, 11, 15, 32, 64};
    private static final int WIDEST = STEP_WIDTHS.length - 1;
    private static final int LEADING_BITS = 5;
    private static final int WIDTH_BITS = 6;
    private static final int WINDOW_BITS = LEADING_BITS + WIDTH_BITS;

    private final byte[] bytes;
    private final BitString bits;
    private long time;
    private long step;
    private long value;
    private int leading = 32;
    private int trailing = 32;

    private GorillaChunk(byte[] bytes, long bitCount) {
        this.bytes = bytes;
        this.bits = new BitString(bytes, bitCount);
    }

    static void read(FieldReader in, Samples samples, MemoryBudget budget) throws IOException {
        in.number();
        long count = in.number(0, Integer.MAX_VALUE);
        long bitCount = in.number(0, Long.MAX_VALUE);
        long firstValue = in.number();
        long firstTime = in.number();
        for (int coderState = 0; coderState < 5; coderState++) {
            in.number();
        }
        byte[] bytes = in.string();
        MalformedDataException.require(bitCount <= 8L * bytes.length, "a chunk is shorter than it says");
        GorillaChunk chunk = new GorillaChunk(bytes, bitCount);
        chunk.time = firstTime;
        chunk.value = firstValue;
        for (long i = 0; i < count; i++) {
            if (i > 0) {
                chunk.readTime();
                chunk.readValue();
            }
            samples.append(chunk.time, Double.longBitsToDouble(chunk.value), budget);
        }
    }

    /** How many samples, from this index on, a chunk of so many bytes holds. */
    static int capacity(Samples samples, int first, int size) {
        return new GorillaChunk(new byte[size], 8L * size).fill(samples, first);
    }

    /** Writes a chunk of as many samples as fit, from this index on. */
    static void write(FieldWriter out, Samples samples, int first, int size) {
        GorillaChunk chunk = new GorillaChunk(new byte[size], 8L * size);
        int count = chunk.fill(samples, first);
        Sample head = samples.at(first).orElse(new Sample(0, 0));
        out.number(size).number(count).number(chunk.bits.position());
        out.number(Double.doubleToLongBits(head.value())).number(head.time());
        out.number(chunk.time)
                .number(chunk.step)
                .number(chunk.value)
                .number(chunk.leading)
                .number(chunk.trailing);
        out.string(Bytes.wrap(chunk.bytes));
    }

    private void readTime() {
        int ones = 0;
        while (ones < WIDEST && bits.read(1) == 1) {
            ones++;
        }
        step += signExtended(bits.read(STEP_WIDTHS[ones]), STEP_WIDTHS[ones]);
        time += step;
    }

    private void readValue() {
        if (bits.read(1) == 0) {
            return;
        }
        if (bits.read(1) == 1) {
            leading = (int) bits.read(LEADING_BITS);
            trailing = Long.SIZE - leading - ((int) bits.read(WIDTH_BITS) + 1);
            MalformedDataException.require(trailing >= 0, "a value is wider than 64 bits");
        }
        value ^= bits.read(width()) << trailing;
    }

    private int fill(Samples samples, int first) {
        if (first == samples.size()) {
            return 0;
        }
        time = samples.time(first);
        value = Double.doubleToLongBits(samples.value(first));
        int next = first + 1;
        while (next < samples.size() && tryAppend(samples.time(next), Double.doubleToLongBits(samples.value(next)))) {
            next++;
        }
        return next - first;
    }

    private boolean tryAppend(long nextTime, long nextValue) {
        long change = nextTime - time - step;
        int ones = 0;
        while (signExtended(change, STEP_WIDTHS[ones]) != change) {
            ones++;
        }
        int prefixWidth = Math.min(ones + 1, WIDEST);

        long xor = nextValue ^ value;
        int ownLeading = Math.min(Long.numberOfLeadingZeros(xor), (1 << LEADING_BITS) - 1);
        int ownTrailing = Long.numberOfTrailingZeros(xor);
        int costOfOwnWindow = WINDOW_BITS + Long.SIZE - ownLeading - ownTrailing;
        boolean keepsWindow = ownLeading >= leading && ownTrailing >= trailing && width() < costOfOwnWindow;
        int xorCost = keepsWindow ? width() : costOfOwnWindow;
        if (!bits.hasRoomFor(prefixWidth + STEP_WIDTHS[ones] + (xor == 0 ? 1 : 2 + xorCost))) {
            return false;
        }

        bits.write((1L << ones) - 1, prefixWidth);
        bits.write(change, STEP_WIDTHS[ones]);
        bits.write(xor == 0 ? 0 : 1, 1);
        if (xor != 0) {
            bits.write(keepsWindow ? 0 : 1, 1);
            if (!keepsWindow) {
                leading = ownLeading;
                trailing = ownTrailing;
                bits.write(leading, LEADING_BITS);
                bits.write(width() - 1L, WIDTH_BITS);
            }
            bits.write(xor >>> trailing, width());
        }
        step = nextTime - time;
        time = nextTime;
        value = nextValue;
        return true;
    }

    private int width() {
        return Long.SIZE - leading - trailing;
    }

    private static long signExtended(long number, int width) {
        return width == 0 ? 0 : (number << (Long.SIZE - width)) >> (Long.SIZE - width);
    }
}
