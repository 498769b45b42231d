package dev.thaw.module.vectorset;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A vector set as JSON. It leaves out the graph, which each server builds in its own way. An export gives the stored
 * components, since quantizing a vector a second time would change it.
 */
final class VectorSetJson {
    private static final Set<String> SET_FIELDS = Set.of("quantization", "m", "projection", "elements");

    private VectorSetJson() {}

    static void write(VectorSet set, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("quantization", set.space().quantization().label());
        out.writeNumberField("m", set.m());
        if (set.projection().isPresent()) {
            writeProjection(set.projection().get(), out);
        }
        out.writeArrayFieldStart("elements");
        for (Element element : set.elements()) {
            writeElement(element, set.space(), out);
        }
        out.writeEndArray();
        out.writeEndObject();
    }

    static VectorSet read(Json content, MemoryBudget budget) {
        content.allowOnly(SET_FIELDS);
        Quantization quantization = quantizationOf(content.get("quantization"));
        int m = (int) content.get("m").numberOr(VectorSet.DEFAULT_M, VectorSet.MAX_M);
        require(m >= VectorSet.MIN_M, "m is less than " + VectorSet.MIN_M);
        Optional<Projection> projection = Optional.of(content.get("projection"))
                .filter(rows -> !rows.isNull())
                .map(rows -> readProjection(rows.items(), budget));
        Json listed = content.require("elements");
        List<Map.Entry<Json, Json>> entries = listed.isObject()
                ? listed.pairs(2).stream()
                        .map(pair -> Map.entry(pair.get(0), pair.get(1)))
                        .toList()
                : listed.items().stream()
                        .map(item -> Map.entry(item.require("name"), item))
                        .toList();
        require(!entries.isEmpty(), "a vector set is empty");
        int dimensions = projection
                .map(Projection::outputs)
                .orElseGet(() -> numbersOf(entries.get(0).getValue()).length);
        VectorSpace space = new VectorSpace(quantization, dimensions);
        List<Element> elements = new ArrayList<>();
        for (Map.Entry<Json, Json> entry : entries) {
            budget.reserve((long) Element.OVERHEAD + quantization.bytesFor(dimensions));
            Json body = entry.getValue();
            Embedding embedding = readEmbedding(body, space, projection);
            elements.add(new Element(elements.size() + 1L, entry.getKey().bytes(), embedding, attributesOf(body)));
        }
        GraphBuilder.link(elements, space, m, budget);
        return new VectorSet(space, m, projection, elements);
    }

    private static void writeProjection(Projection projection, JsonGenerator out) throws IOException {
        out.writeArrayFieldStart("projection");
        for (int row = 0; row < projection.outputs(); row++) {
            out.writeStartArray();
            for (int column = 0; column < projection.inputs(); column++) {
                JsonOutput.writeDouble(out, projection.at(row, column));
            }
            out.writeEndArray();
        }
        out.writeEndArray();
    }

    private static void writeElement(Element element, VectorSpace space, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeFieldName("name");
        JsonOutput.writeBytes(out, element.name);
        out.writeArrayFieldStart("components");
        for (float component : space.components(element.embedding)) {
            JsonOutput.writeDouble(out, component);
        }
        out.writeEndArray();
        out.writeFieldName("norm");
        JsonOutput.writeDouble(out, element.embedding.norm());
        if (space.quantization() == Quantization.INT8) {
            out.writeFieldName("range");
            JsonOutput.writeDouble(out, element.embedding.range());
        }
        if (!element.attributes.isEmpty()) {
            out.writeFieldName("attributes");
            JsonOutput.writeBytes(out, element.attributes);
        }
        out.writeEndObject();
    }

    private static Quantization quantizationOf(Json label) {
        return label.isNull()
                ? Quantization.INT8
                : Arrays.stream(Quantization.values())
                        .filter(each -> each.label().equals(label.text()))
                        .findAny()
                        .orElseThrow(
                                () -> new MalformedDataException("a quantization is not one of int8, f32 and bin"));
    }

    private static Projection readProjection(List<Json> rows, MemoryBudget budget) {
        require(!rows.isEmpty() && rows.size() <= VectorSpace.MAX_DIMENSIONS, "a projection has no rows, or too many");
        int inputs = floats(rows.get(0)).length;
        require(rows.stream().allMatch(row -> row.items().size() == inputs), "a projection's rows differ in length");
        long size = (long) Float.BYTES * inputs * rows.size();
        budget.reserve(size);
        ByteBuffer matrix = ByteBuffer.allocate(Math.toIntExact(size)).order(ByteOrder.LITTLE_ENDIAN);
        FloatBuffer cells = matrix.asFloatBuffer();
        rows.forEach(row -> cells.put(floats(row)));
        return new Projection(inputs, Bytes.wrap(matrix.array()));
    }

    private static Embedding readEmbedding(Json body, VectorSpace space, Optional<Projection> projection) {
        float[] numbers = numbersOf(body);
        if (!isStoredForm(body)) {
            if (body.isObject()) {
                body.allowOnly(Set.of("name", "vector", "attributes"));
            }
            require(
                    numbers.length == projection.map(Projection::inputs).orElse(space.dimensions()),
                    "a vector is of the wrong size");
            return space.embed(projection.isPresent() ? projection.get().apply(numbers) : numbers);
        }
        body.allowOnly(Set.of("name", "components", "norm", "range", "attributes"));
        require(numbers.length == space.dimensions(), "a vector is of the wrong size");
        double range = space.quantization() == Quantization.INT8
                ? body.require("range").decimal()
                : 0;
        Embedding embedding = space.pack(numbers, (float) body.require("norm").decimal(), (float) range);
        require(Arrays.equals(space.components(embedding), numbers), "a component does not fit the quantization");
        return embedding;
    }

    private static boolean isStoredForm(Json body) {
        return body.isObject() && !body.get("components").isNull();
    }

    private static float[] numbersOf(Json body) {
        return floats(body.isObject() ? body.require(isStoredForm(body) ? "components" : "vector") : body);
    }

    private static float[] floats(Json array) {
        List<Json> items = array.items();
        require(
                !items.isEmpty() && items.size() <= VectorSpace.MAX_DIMENSIONS,
                "a vector has no components, or too many");
        float[] numbers = new float[items.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = (float) items.get(i).decimal();
        }
        return numbers;
    }

    private static Bytes attributesOf(Json body) {
        if (!body.isObject() || body.get("attributes").isNull()) {
            return Bytes.EMPTY;
        }
        Json attributes = body.get("attributes");
        return attributes.isBytes() ? attributes.bytes() : attributes.toText();
    }
}
