package dev.thaw.module.array;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;

/**
 * RDB type 28, in which all but the items are RDB lengths.
 *
 * <pre>
 * count | 0, or 1 and the index last inserted at | count times: index | kind | item
 * </pre>
 */
final class ArrayEncoding {
    private static final int RDB_VERSION = 14;
    private static final int STRING = 0;
    private static final int INTEGER = 1;
    private static final int DOUBLE = 2;
    private static final int SHORT_STRING = 3;
    private static final int MAX_SHORT_STRING = 7;
    // Redis keeps a double inside a pointer, whose tag takes the place of these bits.
    private static final long TAG_BITS = 3;

    private ArrayEncoding() {}

    static SparseArray read(OpaqueValue stored, MemoryBudget budget) throws IOException {
        require(stored.rdbType() == RdbType.ARRAY, "it is not in Redis's form");
        RdbInput in = RdbInput.of(stored.payload(), stored.rdbVersion(), budget);
        SparseArray array = new SparseArray();
        long count = in.readLength();
        require(count > 0, "it is empty");
        long hasCursor = in.readLength();
        require(hasCursor == 0 || hasCursor == 1, "a flag is neither 0 nor 1");
        array.seek(hasCursor == 0 ? 0 : readIndex(in) + 1);
        for (long left = count; left > 0; left--) {
            budget.reserve(SparseArray.BYTES_PER_ITEM);
            array.set(readIndex(in), readItem(in));
        }
        require(in.source().remaining() == 0, "it goes on after its last item");
        return array;
    }

    /** Writes numbers as strings too, so that their text does not depend on how the reader prints a double. */
    static StoredForm write(SparseArray array) {
        StoredForm.Payload payload = RdbOutput.payloadOf(true, out -> {
            out.writeLength(array.count()).writeLength(array.cursor() == 0 ? 0 : 1);
            if (array.cursor() != 0) {
                out.writeLength(array.cursor() - 1);
            }
            array.all().forEach((index, item) -> writeItem(out.writeLength(index), item));
        });
        return new StoredForm(SparseArray.TYPE_NAME, RDB_VERSION, RdbType.ARRAY, payload);
    }

    /** The text of the double that Redis would keep for this one. */
    static Bytes textOf(double number) {
        double kept = Double.longBitsToDouble(Double.doubleToRawLongBits(number) & ~TAG_BITS);
        if (Double.isNaN(kept)) {
            return Bytes.of("nan");
        }
        Bytes text = Doubles.format(kept);
        boolean looksWhole = Double.isFinite(kept) && text.indexOf('.') < 0 && text.indexOf('e') < 0;
        return looksWhole ? text.concat(Bytes.of(".0")) : text;
    }

    private static long readIndex(RdbInput in) throws IOException {
        long index = in.readLength();
        require(index != Indexes.END, "an index is out of range");
        return index;
    }

    private static Bytes readItem(RdbInput in) throws IOException {
        long kind = in.readLength();
        if (kind == INTEGER) {
            return Bytes.of(in.readLong());
        }
        if (kind == DOUBLE) {
            return textOf(in.readDouble());
        }
        require(kind == STRING || kind == SHORT_STRING, "an item is of an unknown kind");
        return in.readString();
    }

    private static void writeItem(RdbOutput out, Bytes item) {
        out.writeLength(item.length() <= MAX_SHORT_STRING ? SHORT_STRING : STRING)
                .writeString(item);
    }
}
