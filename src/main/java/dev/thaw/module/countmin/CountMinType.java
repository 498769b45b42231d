package dev.thaw.module.countmin;

import com.fasterxml.jackson.core.JsonGenerator;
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
import java.util.List;
import java.util.Set;

/** RedisBloom's count-min sketch, which has one encoding. */
public final class CountMinType extends ModuleType<CountMinSketch> {
    public static final CountMinType INSTANCE = new CountMinType();

    private static final String NAME = "CMSk-TYPE";
    private static final int VERSION = 0;

    private CountMinType() {
        super(NAME, "countmin", CountMinSketch.class);
    }

    @Override
    public List<Family> families() {
        return List.of(CountMinCommands.FAMILY);
    }

    @Override
    protected CountMinSketch decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        FieldReader in = new FieldReader(stored, VERSION, budget);
        CountMinSketch sketch = new CountMinSketch(in.number(), in.number(), in.number(), in.string());
        in.expectEnd();
        return sketch;
    }

    static StoredForm encode(CountMinSketch sketch) {
        return FieldWriter.write(
                NAME,
                VERSION,
                out -> out.number(sketch.width)
                        .number(sketch.depth)
                        .number(sketch.total())
                        .string(sketch.counters()));
    }

    @Override
    protected void describe(CountMinSketch sketch, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("width", sketch.width);
        out.writeNumberField("depth", sketch.depth);
        out.writeNumberField("count", sketch.total());
        out.writeFieldName("counters");
        JsonOutput.writeBinary(out, sketch.counters());
        out.writeEndObject();
    }

    @Override
    protected CountMinSketch parse(Json content, MemoryBudget budget) {
        long width = content.require("width").numberOr(0, Integer.MAX_VALUE);
        long depth = content.require("depth").numberOr(0, Integer.MAX_VALUE);
        if (!content.get("counters").isNull()) {
            content.allowOnly(Set.of("width", "depth", "count", "counters"));
            return new CountMinSketch(
                    width,
                    depth,
                    content.require("count").number(),
                    content.get("counters").bytes().toSharedArray());
        }
        content.allowOnly(Set.of("width", "depth", "items"));
        CountMinSketch sketch = CountMinSketch.create(width, depth, Growth.byFixture(budget));
        for (List<Json> pair : content.get("items").pairs(2)) {
            sketch.add(pair.get(0).bytes(), pair.get(1).numberOr(0, CountMinSketch.MAX_COUNT));
        }
        return sketch;
    }
}
