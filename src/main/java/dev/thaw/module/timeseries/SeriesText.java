package dev.thaw.module.timeseries;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.Json;
import dev.thaw.jsonl.JsonOutput;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A series as JSON, for exports, diffs and fixtures. Every field may be left out, and is if it has nothing to say. */
final class SeriesText {
    private static final Set<String> FIELDS = Set.of(
            "name",
            "retention",
            "chunkSize",
            "encoding",
            "duplicatePolicy",
            "ignore",
            "labels",
            "source",
            "rules",
            "samples");
    private static final Set<String> RULE_FIELDS =
            Set.of("destination", "aggregator", "duration", "alignment", "openBucket", "hasSamples", "state");

    private record Writing(JsonGenerator out) implements StateFields {
        @Override
        public double decimal(String name, double value) throws IOException {
            out.writeFieldName(name);
            JsonOutput.writeDouble(out, value);
            return value;
        }

        @Override
        public long number(String name, long value) throws IOException {
            out.writeNumberField(name, value);
            return value;
        }
    }

    private record Reading(Json state, Set<String> names) implements StateFields {
        @Override
        public double decimal(String name, double value) {
            names.add(name);
            return state.require(name).decimal();
        }

        @Override
        public long number(String name, long value) {
            names.add(name);
            return state.require(name).number();
        }
    }

    private SeriesText() {}

    static void write(Series series, JsonGenerator out) throws IOException {
        out.writeStartObject();
        if (!series.name.isEmpty()) {
            writeBytes(out, "name", series.name);
        }
        writeOptions(series.options, out);
        if (series.source != null) {
            writeBytes(out, "source", series.source);
        }
        if (!series.rules.isEmpty()) {
            out.writeArrayFieldStart("rules");
            // Redis reverses the rules each time it loads them.
            for (Rule rule : series.rules.stream()
                    .sorted(Comparator.comparing(Rule::destination))
                    .toList()) {
                writeRule(rule, out);
            }
            out.writeEndArray();
        }
        out.writeArrayFieldStart("samples");
        Samples samples = series.retained();
        for (int i = 0; i < samples.size(); i++) {
            out.writeStartArray();
            out.writeNumber(samples.time(i));
            JsonOutput.writeDouble(out, samples.value(i));
            out.writeEndArray();
        }
        out.writeEndArray();
        out.writeEndObject();
    }

    static Series read(Json content, MemoryBudget budget) {
        content.allowOnly(FIELDS);
        Samples samples = new Samples();
        for (List<Json> sample : content.get("samples").pairs(2)) {
            samples.append(sample.get(0).number(), sample.get(1).decimal(), budget);
        }
        Bytes name =
                content.get("name").isNull() ? Bytes.EMPTY : content.get("name").bytes();
        Series series = new Series(name, readOptions(content), samples);
        series.source =
                content.get("source").isNull() ? null : content.get("source").bytes();
        content.get("rules").items().forEach(rule -> series.rules.add(readRule(rule)));
        return series;
    }

    private static void writeOptions(SeriesOptions options, JsonGenerator out) throws IOException {
        out.writeNumberField("retention", options.retention());
        out.writeNumberField("chunkSize", options.chunkSize());
        out.writeStringField("encoding", options.chunkType());
        out.writeStringField("duplicatePolicy", options.duplicates().title());
        if (!options.ignore().equals(SeriesOptions.Tolerance.NONE)) {
            out.writeArrayFieldStart("ignore");
            out.writeNumber(options.ignore().time());
            JsonOutput.writeDouble(out, options.ignore().value());
            out.writeEndArray();
        }
        out.writeArrayFieldStart("labels");
        for (Label label : options.labels()) {
            out.writeStartArray();
            JsonOutput.writeBytes(out, label.name());
            JsonOutput.writeBytes(out, label.value());
            out.writeEndArray();
        }
        out.writeEndArray();
    }

    private static void writeRule(Rule rule, JsonGenerator out) throws IOException {
        out.writeStartObject();
        writeBytes(out, "destination", rule.destination());
        out.writeStringField("aggregator", rule.aggregator().title());
        out.writeNumberField("duration", rule.buckets().duration());
        out.writeNumberField("alignment", rule.buckets().alignment());
        if (rule.openBucket() != Rule.NO_BUCKET) {
            out.writeNumberField("openBucket", rule.openBucket());
            out.writeNumberField("hasSamples", rule.hasSamples() ? 1 : 0);
            out.writeObjectFieldStart("state");
            rule.state().exchange(new Writing(out));
            out.writeEndObject();
        }
        out.writeEndObject();
    }

    private static void writeBytes(JsonGenerator out, String field, Bytes bytes) throws IOException {
        out.writeFieldName(field);
        JsonOutput.writeBytes(out, bytes);
    }

    private static SeriesOptions readOptions(Json content) {
        String encoding = textOr(content.get("encoding"), "compressed");
        MalformedDataException.require(
                encoding.equals("compressed") || encoding.equals("uncompressed"),
                "an encoding is compressed or uncompressed");
        String policy = textOr(content.get("duplicatePolicy"), "block");
        SeriesOptions.Tolerance ignore = SeriesOptions.Tolerance.NONE;
        if (!content.get("ignore").isNull()) {
            List<Json> limits = content.get("ignore").items(2, 2);
            ignore = new SeriesOptions.Tolerance(
                    limits.get(0).numberOr(0, Long.MAX_VALUE), limits.get(1).decimal());
        }
        return new SeriesOptions(
                content.get("retention").numberOr(0, Long.MAX_VALUE),
                content.get("chunkSize").numberOr(SeriesOptions.DEFAULT.chunkSize(), Long.MAX_VALUE),
                encoding.equals("compressed"),
                Stream.of(DuplicatePolicy.values())
                        .filter(known -> known.title().equalsIgnoreCase(policy))
                        .findAny()
                        .orElseThrow(() -> new MalformedDataException(Bytes.of(policy) + " is not a duplicate policy")),
                ignore,
                content.get("labels").pairs(2).stream()
                        .map(label ->
                                new Label(label.get(0).bytes(), label.get(1).bytes()))
                        .toList());
    }

    private static Rule readRule(Json content) {
        content.allowOnly(RULE_FIELDS);
        Bytes name = content.require("aggregator").bytes();
        Buckets buckets = new Buckets(
                content.require("duration").number(), content.get("alignment").numberOr(0, Long.MAX_VALUE));
        MalformedDataException.require(buckets.duration() > 0, "a rule's duration is not above 0");
        Rule rule = new Rule(
                content.require("destination").bytes(),
                Aggregator.named(name).orElseThrow(() -> new MalformedDataException(name + " is not an aggregator")),
                buckets);
        if (!content.get("openBucket").isNull()) {
            readOpenBucket(content, rule);
        }
        return rule;
    }

    private static void readOpenBucket(Json content, Rule rule) {
        Reading state = new Reading(content.require("state"), new HashSet<>());
        try {
            rule.resume(
                    content.get("openBucket").numberOr(0, Long.MAX_VALUE),
                    content.get("hasSamples").numberOr(1, 1) == 1,
                    state);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        state.state().allowOnly(state.names());
    }

    private static String textOr(Json field, String otherwise) {
        return field.isNull() ? otherwise : field.text();
    }
}
