package dev.thaw.family.data.hyperloglog;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.command.CommandException;
import dev.thaw.keyspace.Edit;
import dev.thaw.value.StringValue;
import java.util.Arrays;
import org.apache.commons.codec.digest.MurmurHash2;

/**
 * A HyperLogLog of 16,384 registers, as a view of the string that holds it.
 *
 * <pre>
 * "HYLL" | 0 dense, 1 sparse | 3 unused bytes | cached count (u64, top bit set if stale) | registers
 * dense: 6 bits each, lowest bit first       sparse: see {@link SparseRegisters}
 * </pre>
 */
final class HyperLogLog {
    static final int INDEX_BITS = 14;
    static final int REGISTERS = 1 << INDEX_BITS;

    private static final Bytes MAGIC = Bytes.of("HYLL");
    private static final int FORM_AT = 4;
    private static final int COUNT_AT = 8;
    private static final int HEADER_SIZE = 16;
    private static final int DENSE_SIZE = HEADER_SIZE + REGISTERS * 6 / 8;
    private static final int SEED = 0xadc83b19;

    private final StringValue string;

    HyperLogLog(StringValue string) {
        Bytes bytes = string.bytes();
        if (bytes.length() < HEADER_SIZE
                || !bytes.startsWith(MAGIC)
                || bytes.at(FORM_AT) > 1
                || (bytes.at(FORM_AT) == 0 && bytes.length() != DENSE_SIZE)) {
            throw CommandException.withCode("WRONGTYPE", "Key is not a valid HyperLogLog string value.")
                    .causedByData();
        }
        this.string = string;
    }

    /** Makes an empty one where the key is missing. */
    static HyperLogLog of(Edit<StringValue> edit) {
        return edit.existed() ? new HyperLogLog(edit.value()) : empty(edit.value());
    }

    /** Writes an empty one over a string. */
    static HyperLogLog empty(StringValue string) {
        byte[] header = Arrays.copyOf(MAGIC.toSharedArray(), HEADER_SIZE);
        header[FORM_AT] = 1;
        string.replace(Bytes.wrap(header).concat(SparseRegisters.of(new byte[REGISTERS])));
        return new HyperLogLog(string);
    }

    /** The runs of a sparse one, as PFDEBUG DECODE shows them. */
    String describeRuns() {
        return SparseRegisters.describe(body());
    }

    boolean isDense() {
        return string.bytes().at(FORM_AT) == 0;
    }

    /** Returns whether a register rose. */
    boolean add(Bytes element, long maxSparseBytes) {
        long hash = MurmurHash2.hash64(element.toSharedArray(), element.length(), SEED);
        int index = (int) hash & (REGISTERS - 1);
        int rank = 1 + Long.numberOfTrailingZeros((hash >>> INDEX_BITS) | (1L << (Long.SIZE - INDEX_BITS)));
        if (rank <= (isDense() ? denseAt(index) : SparseRegisters.get(body(), index))) {
            return false;
        }
        boolean staysSparse = !isDense()
                && rank <= SparseRegisters.MAX_VALUE
                && storeSparse(SparseRegisters.with(body(), index, rank), maxSparseBytes);
        if (!staysSparse) {
            if (!isDense()) {
                storeDense(raise(new byte[REGISTERS]));
            }
            setDense(string.writable(0), index, rank);
        }
        return true;
    }

    /** Raises each of these registers to at least this one's, and returns them. */
    byte[] raise(byte[] registers) {
        if (isDense()) {
            for (int i = 0; i < REGISTERS; i++) {
                registers[i] = (byte) Math.max(registers[i], denseAt(i));
            }
        } else {
            SparseRegisters.raise(body(), registers);
        }
        return registers;
    }

    void replace(byte[] registers, boolean dense, long maxSparseBytes) {
        if (dense || !storeSparse(SparseRegisters.of(registers), maxSparseBytes)) {
            storeDense(registers);
        }
    }

    /** Negative if it is stale. */
    long cachedCount() {
        return Long.reverseBytes(string.bytes().asBuffer().getLong(COUNT_AT));
    }

    void cache(long count) {
        LittleEndian.put(string.writable(0), COUNT_AT, Long.BYTES, count);
    }

    void markStale() {
        cache(cachedCount() | Long.MIN_VALUE);
    }

    private Bytes body() {
        return string.bytes().slice(HEADER_SIZE);
    }

    private boolean storeSparse(Bytes runs, long maxBytes) {
        boolean fits = HEADER_SIZE + runs.length() <= Math.max(maxBytes, string.length());
        if (fits) {
            string.replace(string.bytes().slice(0, HEADER_SIZE).concat(runs));
        }
        return fits;
    }

    private void storeDense(byte[] registers) {
        string.replace(string.bytes().slice(0, HEADER_SIZE));
        byte[] dense = string.writable(DENSE_SIZE);
        dense[FORM_AT] = 0;
        for (int i = 0; i < REGISTERS; i++) {
            setDense(dense, i, registers[i]);
        }
    }

    // Four registers fill three bytes.
    private int denseAt(int index) {
        Bytes bytes = string.bytes();
        int at = HEADER_SIZE + index / 4 * 3;
        return ((bytes.at(at) | (bytes.at(at + 1) << 8) | (bytes.at(at + 2) << 16)) >> (index % 4 * 6)) & 63;
    }

    private static void setDense(byte[] bytes, int index, long value) {
        int at = HEADER_SIZE + index / 4 * 3;
        int shift = index % 4 * 6;
        LittleEndian.put(bytes, at, 3, (LittleEndian.getUnsigned(bytes, at, 3) & ~(63L << shift)) | (value << shift));
    }
}
