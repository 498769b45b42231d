package dev.thaw.module.cuckoo;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.ModuleType;
import dev.thaw.module.sketch.Growth;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** RedisBloom's cuckoo filter. Encodings before 4 have the default settings, and do not count deletions. */
public final class CuckooType extends ModuleType<CuckooFilter> {
    public static final CuckooType INSTANCE = new CuckooType();

    private static final String NAME = "MBbloomCF";
    private static final int WITH_SETTINGS = 4;

    private CuckooType() {
        super(NAME, "cuckoo", CuckooFilter.class);
    }

    @Override
    public List<Family> families() {
        return List.of(CuckooCommands.FAMILY, CuckooInspection.FAMILY);
    }

    @Override
    protected CuckooFilter decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        FieldReader in = new FieldReader(stored, WITH_SETTINGS, budget);
        boolean hasSettings = in.version() == WITH_SETTINGS;
        long layerCount = in.number(1, CuckooFilter.MAX_LAYERS);
        long buckets = in.number();
        long items = in.number();
        long deletions = hasSettings ? in.number() : 0;
        Settings settings = hasSettings
                ? new Settings(buckets, readSetting(in), readSetting(in), readSetting(in))
                : new Settings(
                        buckets, Settings.DEFAULT_BUCKET_SIZE, Settings.DEFAULT_ITERATIONS, Settings.DEFAULT_EXPANSION);
        List<byte[]> layers = new ArrayList<>();
        while (layers.size() < layerCount) {
            long ownBuckets = hasSettings ? in.number(1, Integer.MAX_VALUE) : buckets;
            byte[] slots = in.string();
            require(slots.length == ownBuckets * settings.bucketSize(), "a layer has the wrong size");
            layers.add(slots);
        }
        in.expectEnd();
        return new CuckooFilter(settings, items, deletions, layers);
    }

    static StoredForm encode(CuckooFilter filter) {
        Settings settings = filter.settings;
        return FieldWriter.write(NAME, WITH_SETTINGS, out -> {
            out.number(filter.tables().size())
                    .number(settings.buckets())
                    .number(filter.items())
                    .number(filter.deletions());
            out.number(settings.bucketSize()).number(settings.maxIterations()).number(settings.expansion());
            filter.tables().forEach(table -> out.number(table.buckets).string(Bytes.wrap(table.slots)));
        });
    }

    @Override
    protected void describe(CuckooFilter filter, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeNumberField("count", filter.items());
        out.writeNumberField("deletions", filter.deletions());
        out.writeNumberField("buckets", filter.settings.buckets());
        out.writeNumberField("bucket_size", filter.settings.bucketSize());
        out.writeNumberField("max_iterations", filter.settings.maxIterations());
        out.writeNumberField("expansion", filter.settings.expansion());
        out.writeArrayFieldStart("layers");
        for (Table table : filter.tables()) {
            JsonOutput.writeBinary(out, Bytes.wrap(table.slots));
        }
        out.writeEndArray();
        out.writeEndObject();
    }

    @Override
    protected CuckooFilter parse(Json content, MemoryBudget budget) {
        int bucketSize =
                (int) content.get("bucket_size").numberOr(Settings.DEFAULT_BUCKET_SIZE, Settings.MAX_BUCKET_SIZE);
        int iterations =
                (int) content.get("max_iterations").numberOr(Settings.DEFAULT_ITERATIONS, Settings.MAX_ITERATIONS);
        int expansion = (int) content.get("expansion").numberOr(Settings.DEFAULT_EXPANSION, Settings.MAX_EXPANSION);
        if (content.get("layers").isNull()) {
            content.allowOnly(Set.of("capacity", "bucket_size", "max_iterations", "expansion", "items"));
            long capacity = content.get("capacity").numberOr(Settings.DEFAULT_CAPACITY, Settings.MAX_CAPACITY);
            require(bucketSize > 0 && capacity >= 2L * bucketSize, "the capacity is less than two buckets");
            return ofItems(
                    Settings.of(capacity, bucketSize, iterations, expansion),
                    content.get("items"),
                    Growth.byFixture(budget));
        }
        content.allowOnly(
                Set.of("count", "deletions", "buckets", "bucket_size", "max_iterations", "expansion", "layers"));
        return new CuckooFilter(
                new Settings(content.require("buckets").number(), bucketSize, iterations, expansion),
                content.require("count").number(),
                content.require("deletions").number(),
                content.get("layers").items().stream()
                        .map(layer -> layer.bytes().toSharedArray())
                        .toList());
    }

    private static CuckooFilter ofItems(Settings settings, Json items, Growth growth) {
        CuckooFilter filter = CuckooFilter.create(settings, growth);
        try {
            List<CuckooFilter.Outcome> outcomes =
                    filter.addAll(items.items().stream().map(Json::bytes).toList(), false, growth);
            require(!outcomes.contains(CuckooFilter.Outcome.FULL), "the items do not fit in the filter");
            return filter;
        } catch (CommandException tooManyLayers) {
            throw new MalformedDataException(tooManyLayers.reason());
        }
    }

    private static int readSetting(FieldReader in) throws IOException {
        return (int) in.number(0, Integer.MAX_VALUE);
    }
}
