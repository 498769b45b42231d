package dev.thaw.module.bloom;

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
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** RedisBloom's Bloom filter, in encodings 0 to 4. */
public final class BloomType extends ModuleType<BloomFilter> {
    public static final BloomType INSTANCE = new BloomType();

    private static final String NAME = "MBbloom--";
    private static final String VALKEY_NAME = "bloomfltr";
    private static final int WITH_BIT_COUNT = 1;
    private static final int WITH_OPTIONS = 2;
    private static final int WITH_EXPANSION = 4;

    private BloomType() {
        super(NAME, "bloom", BloomFilter.class);
    }

    @Override
    public List<Family> families() {
        return List.of(BloomCommands.FAMILY, BloomInspection.FAMILY);
    }

    @Override
    protected boolean claims(String storedName) {
        return NAME.equals(storedName) || VALKEY_NAME.equals(storedName);
    }

    @Override
    protected BloomFilter decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        require(NAME.equals(stored.typeName()), "it is in Valkey's own form, whose hashing is not Redis's");
        FieldReader in = new FieldReader(stored, WITH_EXPANSION, budget);
        long items = in.number();
        long layerCount = in.number(1, BloomFilter.MAX_LAYERS);
        long options = in.version() >= WITH_OPTIONS ? in.number() : 0;
        long expansion = in.version() >= WITH_EXPANSION ? in.number() : BloomFilter.Settings.DEFAULT.expansion();
        List<Layer> layers = new ArrayList<>();
        while (layers.size() < layerCount) {
            layers.add(new Layer(readShape(in), in.string(), in.number()));
        }
        in.expectEnd();
        return new BloomFilter(options, expansion, items, layers);
    }

    static StoredForm encode(BloomFilter filter) {
        return FieldWriter.write(NAME, WITH_EXPANSION, out -> {
            out.number(filter.items())
                    .number(filter.layers().size())
                    .number(filter.options())
                    .number(filter.expansion());
            for (Layer layer : filter.layers()) {
                Shape shape = layer.shape;
                out.number(shape.capacity())
                        .decimal(shape.errorRate())
                        .number(shape.hashes())
                        .decimal(shape.bitsPerItem());
                out.number(shape.bitCount())
                        .number(shape.exponent())
                        .string(Bytes.wrap(layer.bits))
                        .number(layer.items());
            }
        });
    }

    @Override
    protected void describe(BloomFilter filter, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("count", filter.items());
        out.writeNumberField("options", filter.options());
        out.writeNumberField("expansion", filter.expansion());
        out.writeArrayFieldStart("layers");
        for (Layer layer : filter.layers()) {
            describeLayer(layer, out);
        }
        out.writeEndArray();
        out.writeEndObject();
    }

    @Override
    protected BloomFilter parse(Json content, MemoryBudget budget) {
        if (content.get("layers").isNull()) {
            return ofItems(content, Growth.byFixture(budget));
        }
        content.allowOnly(Set.of("count", "options", "expansion", "layers"));
        return new BloomFilter(
                content.require("options").number(),
                content.require("expansion").number(),
                content.require("count").number(),
                content.get("layers").items().stream()
                        .map(BloomType::parseLayer)
                        .toList());
    }

    private static Shape readShape(FieldReader in) throws IOException {
        long capacity = in.number();
        double errorRate = in.decimal();
        long hashes = in.number();
        double bitsPerItem = in.decimal();
        return in.version() >= WITH_BIT_COUNT
                ? new Shape(capacity, errorRate, hashes, bitsPerItem, in.number(), in.number())
                : new Shape(capacity, errorRate, hashes, bitsPerItem, (long) ((double) capacity * bitsPerItem), 0);
    }

    private static void describeLayer(Layer layer, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("count", layer.items());
        out.writeNumberField("capacity", layer.shape.capacity());
        out.writeFieldName("error_rate");
        JsonOutput.writeDouble(out, layer.shape.errorRate());
        out.writeNumberField("hashes", layer.shape.hashes());
        out.writeFieldName("bits_per_item");
        JsonOutput.writeDouble(out, layer.shape.bitsPerItem());
        out.writeNumberField("bit_count", layer.shape.bitCount());
        out.writeNumberField("exponent", layer.shape.exponent());
        out.writeFieldName("bits");
        JsonOutput.writeBinary(out, Bytes.wrap(layer.bits));
        out.writeEndObject();
    }

    private static Layer parseLayer(Json layer) {
        layer.allowOnly(
                Set.of("count", "capacity", "error_rate", "hashes", "bits_per_item", "bit_count", "exponent", "bits"));
        Shape shape = new Shape(
                layer.require("capacity").number(),
                layer.require("error_rate").decimal(),
                layer.require("hashes").number(),
                layer.require("bits_per_item").decimal(),
                layer.require("bit_count").number(),
                layer.require("exponent").number());
        return new Layer(
                shape,
                layer.require("bits").bytes().toSharedArray(),
                layer.require("count").number());
    }

    private static BloomFilter ofItems(Json content, Growth growth) {
        content.allowOnly(Set.of("capacity", "error_rate", "expansion", "items"));
        BloomFilter.Settings defaults = BloomFilter.Settings.DEFAULT;
        long capacity = content.get("capacity").numberOr(defaults.capacity(), BloomFilter.Settings.MAX_CAPACITY);
        double errorRate = content.get("error_rate").isNull()
                ? defaults.errorRate()
                : content.get("error_rate").decimal();
        long expansion = content.get("expansion").numberOr(defaults.expansion(), BloomFilter.Settings.MAX_EXPANSION);
        require(errorRate / 2 > 0 && errorRate < 1, "the error rate is not between 0 and 1");
        BloomFilter filter = BloomFilter.create(new BloomFilter.Settings(capacity, errorRate, expansion, true), growth);
        List<BloomFilter.Outcome> outcomes = filter.addAll(
                content.get("items").items().stream().map(Json::bytes).toList(), growth);
        require(
                !outcomes.contains(BloomFilter.Outcome.FULL) && !outcomes.contains(BloomFilter.Outcome.CANNOT_GROW),
                "the items do not fit in the filter");
        return filter;
    }
}
