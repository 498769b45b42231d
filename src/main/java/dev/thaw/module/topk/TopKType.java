package dev.thaw.module.topk;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.ModuleType;
import dev.thaw.module.sketch.Growth;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** RedisBloom's top-k sketch, as a 64-bit server saves it. */
public final class TopKType extends ModuleType<TopK> {
    public static final TopKType INSTANCE = new TopKType();

    private static final String NAME = "TopK-TYPE";
    private static final int VERSION = 0;
    private static final long MAX_FIELD = 0xFFFF_FFFFL;
    private static final Bytes TERMINATOR = Bytes.wrap(new byte[1]);

    // fingerprint (4) | name's length (4) | a pointer that means nothing (8) | count (4) | padding (4)
    private static final int ENTRY_SIZE = 24;
    private static final int LENGTH_AT = 4;
    private static final int COUNT_AT = 16;

    private static final int DEFAULT_WIDTH = 8;
    private static final int DEFAULT_DEPTH = 7;
    private static final double DEFAULT_DECAY = 0.9;

    private TopKType() {
        super(NAME, "topk", TopK.class);
    }

    @Override
    public List<Family> families() {
        return List.of(TopKCommands.FAMILY);
    }

    @Override
    protected TopK decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        FieldReader in = new FieldReader(stored, VERSION, budget);
        int k = in.count();
        long width = in.number();
        long depth = in.number();
        double decay = in.decimal();
        byte[] cells = in.string();
        ByteBuffer entries = ByteBuffer.wrap(in.string()).order(ByteOrder.LITTLE_ENDIAN);
        require(entries.capacity() == (long) k * ENTRY_SIZE, "its heap does not have k entries of 24 bytes");
        budget.reserve((long) k * TopK.ENTRY_OVERHEAD);
        List<TopK.Entry> heap = new ArrayList<>(k);
        for (int at = 0; at < entries.capacity(); at += ENTRY_SIZE) {
            Bytes name = Bytes.wrap(in.string());
            require(name.indexOf(0) >= 0, "a name has no end");
            heap.add(new TopK.Entry(
                    name.slice(0, name.indexOf(0)),
                    field(entries, at + COUNT_AT),
                    field(entries, at),
                    field(entries, at + LENGTH_AT)));
        }
        in.expectEnd();
        return new TopK(width, depth, decay, cells, heap);
    }

    static StoredForm encode(TopK sketch) {
        ByteBuffer entries =
                ByteBuffer.allocate(sketch.heap.size() * ENTRY_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        for (TopK.Entry entry : sketch.heap) {
            entries.putInt((int) entry.fingerprint())
                    .putInt((int) entry.length())
                    .putLong(0)
                    .putLong(entry.count());
        }
        return FieldWriter.write(NAME, VERSION, out -> {
            out.number(sketch.heap.size())
                    .number(sketch.width)
                    .number(sketch.depth)
                    .decimal(sketch.decay);
            out.string(sketch.cells()).string(Bytes.wrap(entries.array()));
            sketch.heap.forEach(entry -> out.string(entry.name().concat(TERMINATOR)));
        });
    }

    @Override
    protected void describe(TopK sketch, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("width", sketch.width);
        out.writeNumberField("depth", sketch.depth);
        out.writeFieldName("decay");
        JsonOutput.writeDouble(out, sketch.decay);
        out.writeArrayFieldStart("heap");
        for (TopK.Entry entry : sketch.heap) {
            out.writeStartArray();
            JsonOutput.writeBytes(out, entry.name());
            out.writeNumber(entry.count());
            if (!entry.isWhole()) {
                out.writeNumber(entry.fingerprint());
                out.writeNumber(entry.length());
            }
            out.writeEndArray();
        }
        out.writeEndArray();
        out.writeFieldName("cells");
        JsonOutput.writeBinary(out, sketch.cells());
        out.writeEndObject();
    }

    @Override
    protected TopK parse(Json content, MemoryBudget budget) {
        int width = (int) content.get("width").numberOr(DEFAULT_WIDTH, Integer.MAX_VALUE);
        int depth = (int) content.get("depth").numberOr(DEFAULT_DEPTH, TopK.MAX_DEPTH);
        double decay = content.get("decay").isNull()
                ? DEFAULT_DECAY
                : content.get("decay").decimal();
        if (!content.get("cells").isNull()) {
            content.allowOnly(Set.of("width", "depth", "decay", "heap", "cells"));
            List<TopK.Entry> heap = content.require("heap").pairs(4).stream()
                    .map(TopKType::parseEntry)
                    .toList();
            return new TopK(width, depth, decay, content.get("cells").bytes().toSharedArray(), heap);
        }
        content.allowOnly(Set.of("k", "width", "depth", "decay", "items"));
        List<TopK.Entry> items =
                content.get("items").pairs(2).stream().map(TopKType::parseEntry).toList();
        require(items.stream().map(TopK.Entry::name).distinct().count() == items.size(), "an item occurs twice");
        int k = (int) content.require("k").numberOr(0, Integer.MAX_VALUE);
        return TopK.of(k, width, depth, decay, items, Growth.byFixture(budget));
    }

    private static TopK.Entry parseEntry(List<Json> parts) {
        Bytes name = parts.get(0).bytes();
        long count = parts.get(1).numberOr(0, MAX_FIELD);
        require(name.indexOf(0) < 0, "a name has a zero byte, which the encoding cannot hold");
        require(parts.size() != 3, "an entry has a fingerprint but no length");
        return parts.size() == 2
                ? TopK.Entry.of(name, count)
                : new TopK.Entry(
                        name,
                        count,
                        parts.get(2).numberOr(0, MAX_FIELD),
                        parts.get(3).numberOr(0, MAX_FIELD));
    }

    private static long field(ByteBuffer entries, int offset) {
        return Integer.toUnsignedLong(entries.getInt(offset));
    }
}
