package dev.thaw.module.array;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.ModuleType;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Redis 8.8's sparse array. */
public final class ArrayType extends ModuleType<SparseArray> {
    public static final ArrayType INSTANCE = new ArrayType();

    private ArrayType() {
        super(SparseArray.TYPE_NAME, SparseArray.TYPE_NAME, SparseArray.class);
    }

    @Override
    public List<Family> families() {
        return List.of(ArrayReads.FAMILY, ArrayWrites.FAMILY);
    }

    @Override
    protected SparseArray decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        return ArrayEncoding.read(stored, budget);
    }

    // Indexes are strings, as many JSON tools would round a number of 64 bits.
    @Override
    protected void describe(SparseArray array, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("next", Long.toUnsignedString(array.cursor()));
        out.writeObjectFieldStart("items");
        for (Map.Entry<Long, Bytes> item : array.all().entrySet()) {
            out.writeFieldName(Long.toUnsignedString(item.getKey()));
            JsonOutput.writeBytes(out, item.getValue());
        }
        out.writeEndObject();
        out.writeEndObject();
    }

    @Override
    protected SparseArray parse(Json content, MemoryBudget budget) {
        SparseArray array = new SparseArray();
        Json items = content;
        if (content.isObject()) {
            content.allowOnly(Set.of("items", "next"));
            items = content.require("items");
            array.seek(content.get("next").isNull() ? 0 : unsigned(content.get("next")));
        }
        if (items.isObject()) {
            items.pairs(2).forEach(pair -> put(array, unsigned(pair.get(0)), pair.get(1), budget));
        } else {
            long index = 0;
            for (Json item : items.items()) {
                put(array, index++, item, budget);
            }
        }
        return array;
    }

    private static void put(SparseArray array, long index, Json item, MemoryBudget budget) {
        require(index != Indexes.END, "an index is out of range");
        require(array.get(index).isEmpty(), "an index is given twice");
        if (!item.isNull()) {
            budget.reserve(SparseArray.BYTES_PER_ITEM);
            array.set(index, item.bytes());
        }
    }

    private static long unsigned(Json number) {
        Bytes text = number.bytes();
        return Integers.parseUnsigned(text).orElseThrow(() -> new MalformedDataException(text + " is not an index"));
    }
}
