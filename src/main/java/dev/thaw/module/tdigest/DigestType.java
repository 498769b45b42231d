package dev.thaw.module.tdigest;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FieldReader;
import dev.thaw.module.FieldWriter;
import dev.thaw.module.ModuleType;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** RedisBloom's t-digest, which has one encoding. */
public final class DigestType extends ModuleType<Digest> {
    public static final DigestType INSTANCE = new DigestType();

    private static final String NAME = "TDIS-TYPE";
    private static final int VERSION = 0;
    private static final int DEFAULT_COMPRESSION = 100;
    private static final int MAX_FIXTURE_COMPRESSION = 1_000_000;

    private DigestType() {
        super(NAME, "tdigest", Digest.class);
    }

    @Override
    public List<Family> families() {
        return List.of(DigestCommands.FAMILY);
    }

    @Override
    protected Digest decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        FieldReader in = new FieldReader(stored, VERSION, budget);
        double compression = in.decimal();
        double min = in.decimal();
        double max = in.decimal();
        long capacity = in.number();
        int count = in.count();
        long unmergedNodes = in.number();
        long compressions = in.number();
        double mergedWeight = in.decimal();
        Digest.Summary summary =
                new Digest.Summary(compression, min, max, capacity, unmergedNodes, compressions, in.decimal());
        budget.reserve((long) count * Centroids.BYTES_EACH);
        Centroids centroids = new Centroids(readDecimals(in, count), readDecimals(in, count));
        in.expectEnd();
        require(
                Math.abs(centroids.totalWeight() - mergedWeight) <= centroids.totalWeight() * 1e-9,
                "its weights do not add up");
        return new Digest(summary, centroids);
    }

    static StoredForm encode(Digest digest) {
        Digest.Summary summary = digest.summary;
        Centroids centroids = digest.centroids;
        return FieldWriter.write(NAME, VERSION, out -> {
            out.decimal(summary.compression()).decimal(summary.min()).decimal(summary.max());
            out.number(summary.capacity())
                    .number(centroids.size())
                    .number(summary.unmergedNodes())
                    .number(summary.compressions());
            out.decimal(centroids.totalWeight()).decimal(summary.unmergedWeight());
            IntStream.range(0, centroids.size()).forEach(i -> out.decimal(centroids.mean(i)));
            IntStream.range(0, centroids.size()).forEach(i -> out.decimal(centroids.weight(i)));
        });
    }

    @Override
    protected void describe(Digest digest, JsonGenerator out) throws IOException {
        Digest.Summary summary = digest.summary;
        out.writeStartObject();
        writeField(out, "compression", summary.compression());
        writeField(out, "min", summary.min());
        writeField(out, "max", summary.max());
        out.writeNumberField("capacity", summary.capacity());
        out.writeNumberField("unmerged_nodes", summary.unmergedNodes());
        out.writeNumberField("compressions", summary.compressions());
        writeField(out, "unmerged_weight", summary.unmergedWeight());
        out.writeArrayFieldStart("centroids");
        for (int i = 0; i < digest.centroids.size(); i++) {
            out.writeStartArray();
            JsonOutput.writeDouble(out, digest.centroids.mean(i));
            JsonOutput.writeDouble(out, digest.centroids.weight(i));
            out.writeEndArray();
        }
        out.writeEndArray();
        out.writeEndObject();
    }

    @Override
    protected Digest parse(Json content, MemoryBudget budget) {
        if (content.get("centroids").isNull()) {
            return ofValues(content);
        }
        content.allowOnly(Set.of(
                "compression",
                "min",
                "max",
                "capacity",
                "unmerged_nodes",
                "compressions",
                "unmerged_weight",
                "centroids"));
        Digest.Summary summary = new Digest.Summary(
                content.require("compression").decimal(),
                content.require("min").decimal(),
                content.require("max").decimal(),
                content.require("capacity").number(),
                content.require("unmerged_nodes").number(),
                content.require("compressions").number(),
                content.require("unmerged_weight").decimal());
        List<List<Json>> pairs = content.get("centroids").pairs(2);
        return new Digest(summary, new Centroids(column(pairs, 0), column(pairs, 1)));
    }

    private static Digest ofValues(Json content) {
        content.allowOnly(Set.of("compression", "values"));
        int compression = (int) content.get("compression").numberOr(DEFAULT_COMPRESSION, MAX_FIXTURE_COMPRESSION);
        double[] values = content.get("values").items().stream()
                .mapToDouble(Json::decimal)
                .sorted()
                .toArray();
        require(Arrays.stream(values).allMatch(Double::isFinite), "a value is not finite");
        double min = Arrays.stream(values).min().orElse(Double.MAX_VALUE);
        double max = Arrays.stream(values).max().orElse(-Double.MAX_VALUE);
        Digest.Summary summary =
                new Digest.Summary(compression, min, max, 6L * compression + 10, 0, Math.min(1, values.length), 0);
        return new Digest(summary, Centroids.of(values, compression));
    }

    private static double[] column(List<List<Json>> pairs, int index) {
        return pairs.stream().mapToDouble(pair -> pair.get(index).decimal()).toArray();
    }

    private static double[] readDecimals(FieldReader in, int count) throws IOException {
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = in.decimal();
        }
        return numbers;
    }

    private static void writeField(JsonGenerator out, String name, double number) throws IOException {
        out.writeFieldName(name);
        JsonOutput.writeDouble(out, number);
    }
}
