package dev.thaw.jsonl;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import dev.thaw.config.Moments;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a JSON line, read as whatever the caller expects there. Anything else is a {@link MalformedDataException}.
 *
 * @param content a map, a list, or the text of a string or number; null for null or for what is absent
 * @param isLiteral whether the text is that of a number or a boolean
 */
public record Json(@Nullable Object content, boolean isLiteral) {
    private static final Json NULL = new Json(null);
    private static final int NODE_SIZE = 32;

    // As Unix milliseconds this is in 1973. A smaller time was probably meant as seconds, and would silently expire the
    // key.
    private static final long FIRST_MILLISECONDS = 100_000_000_000L;
    private static final long FIRST_PLAUSIBLE_SECONDS = 1_000_000_000L;

    Json(@Nullable Object content) {
        this(content, false);
    }

    /** Reads text that is known to be JSON. */
    public static Json parse(Bytes text, MemoryBudget budget) {
        try (JsonParser parser = JsonLinesReader.JSON.createParser(text.text())) {
            parser.nextToken();
            return read(parser, budget);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Reads the value that starts at the parser's current token. */
    static Json read(JsonParser parser, MemoryBudget budget) throws IOException {
        budget.reserve(NODE_SIZE);
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Json> fields = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                fields.put(name, read(parser, budget));
            }
            return new Json(fields);
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Json> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser, budget));
            }
            return new Json(items);
        }
        if (parser.currentToken() == JsonToken.VALUE_NULL) {
            return NULL;
        }
        budget.reserve(costOfText(parser.getTextLength()));
        return new Json(parser.getText(), parser.currentToken() != JsonToken.VALUE_STRING);
    }

    /** About how much memory it takes to turn all of this into bytes, and into lists of its items. */
    long costOfDecoding() {
        long cost = NODE_SIZE;
        if (content instanceof String text) {
            cost += costOfText(text.length());
        } else if (content != null) {
            for (Object part : content instanceof List<?> items ? items : fields().values()) {
                cost += ((Json) part).costOfDecoding();
            }
        }
        return cost;
    }

    private static long costOfText(int length) {
        return NODE_SIZE + 3L * length;
    }

    /** Whether a time in milliseconds is so small that, written as a number, it would be refused as one in seconds. */
    static boolean looksLikeSeconds(long millis) {
        return millis >= FIRST_PLAUSIBLE_SECONDS && millis < FIRST_MILLISECONDS;
    }

    public boolean isNull() {
        return content == null;
    }

    public boolean isArray() {
        return content instanceof List;
    }

    public boolean isObject() {
        return content instanceof Map;
    }

    /** Whether it is a byte string, which may be {@code {"base64": "..."}}. */
    public boolean isBytes() {
        return content instanceof String
                || (content instanceof Map<?, ?> fields && fields.size() == 1 && fields.containsKey("base64"));
    }

    boolean is(String text) {
        return text.equals(content);
    }

    public Json get(String name) {
        return fields().get(name) instanceof Json field ? field : NULL;
    }

    public Json require(String name) {
        if (get(name).isNull()) {
            throw new MalformedDataException("it lacks \"" + name + "\"");
        }
        return get(name);
    }

    public void allowOnly(Set<String> names) {
        for (Object name : fields().keySet()) {
            if (!names.contains(name.toString())) {
                throw new MalformedDataException(Bytes.of(name.toString()) + " is not one of the fields "
                        + String.join(", ", new TreeSet<>(names)));
            }
        }
    }

    /** An array's items, or none for null. */
    public List<Json> items() {
        if (content instanceof List<?> items) {
            return items.stream().map(Json.class::cast).toList();
        }
        MalformedDataException.require(content == null, "an array belongs where something else is");
        return List.of();
    }

    public List<Json> items(int min, int max) {
        List<Json> items = items();
        if (items.size() < min || items.size() > max) {
            throw new MalformedDataException("an array has " + items.size() + " items where " + min + " belong");
        }
        return items;
    }

    /** An array of short arrays, or an object, whose fields then stand for pairs. */
    public List<List<Json>> pairs(int maxLength) {
        return isObject()
                ? fields().entrySet().stream()
                        .map(field -> List.of(new Json(field.getKey()), (Json) field.getValue()))
                        .toList()
                : items().stream().map(item -> item.items(2, maxLength)).toList();
    }

    public String text() {
        if (content instanceof String text) {
            return text;
        }
        throw new MalformedDataException("a string or number belongs where something else is");
    }

    public Bytes bytes() {
        if (isObject() && isBytes()) {
            try {
                return Bytes.wrap(Base64.getDecoder().decode(get("base64").text()));
            } catch (IllegalArgumentException invalid) {
                throw new MalformedDataException("some base64 is not valid");
            }
        }
        Bytes bytes = Bytes.of(text());
        MalformedDataException.require(
                bytes.indexOf('?') < 0 || bytes.text().equals(content), "a string has half a surrogate pair");
        return bytes;
    }

    public long number() {
        return Integers.parse(Bytes.of(text()))
                .orElseThrow(() -> new MalformedDataException(Bytes.of(text()) + " is not a whole number"));
    }

    /** A number from 0 to {@code max}, or {@code otherwise} if it is absent. */
    public long numberOr(long otherwise, long max) {
        if (!isNull() && (number() < 0 || number() > max)) {
            throw new MalformedDataException(number() + " is out of range");
        }
        return isNull() ? otherwise : number();
    }

    public double score() {
        double score = Doubles.parse(Bytes.of(text()));
        if (Double.isNaN(score)) {
            throw new MalformedDataException(Bytes.of(text()) + " is not a score");
        }
        return score;
    }

    /** A number, or {@code inf}, {@code -inf} or {@code nan}. */
    public double decimal() {
        double number = Doubles.parse(Bytes.of(text()));
        if (Double.isNaN(number) && !is("nan")) {
            throw new MalformedDataException(Bytes.of(text()) + " is not a number");
        }
        return number;
    }

    /** All of it as JSON text. */
    public Bytes toText() {
        return JsonOutput.collect(this::writeTo);
    }

    /** Equality but for the order of fields and the spelling of numbers, both of which a tool such as jq may change. */
    boolean isLike(Json other) {
        if (isObject() && other.isObject()) {
            return fields().keySet().equals(other.fields().keySet())
                    && fields().keySet().stream()
                            .map(Object::toString)
                            .allMatch(name -> get(name).isLike(other.get(name)));
        }
        if (content instanceof List<?> own && other.content instanceof List<?> others) {
            return own.size() == others.size()
                    && IntStream.range(0, own.size()).allMatch(i -> ((Json) own.get(i)).isLike((Json) others.get(i)));
        }
        return equals(other)
                || (isLiteral
                        && other.isLiteral
                        && Doubles.parse(Bytes.of(text())) == Doubles.parse(Bytes.of(other.text())));
    }

    private void writeTo(JsonGenerator out) throws IOException {
        if (isObject()) {
            out.writeStartObject();
            for (List<Json> field : pairs(2)) {
                out.writeFieldName(field.get(0).text());
                field.get(1).writeTo(out);
            }
            out.writeEndObject();
        } else if (isArray()) {
            out.writeStartArray();
            for (Json item : items()) {
                item.writeTo(out);
            }
            out.writeEndArray();
        } else if (isNull() || isLiteral) {
            out.writeRawValue(isNull() ? "null" : text());
        } else {
            JsonOutput.writeBytes(out, bytes());
        }
    }

    /** Unix milliseconds, given as such or as a date, perhaps with a time. With no zone it is UTC. */
    public long instant() {
        try {
            if (!text().matches("[-+\\deE]*+[.]?[-+\\deE]*+") || text().indexOf('-', 1) > 0) {
                return Moments.parseDate(text()).toEpochMilli();
            }
        } catch (DateTimeException | ArithmeticException malformed) {
            throw new MalformedDataException(
                    Bytes.of(text()) + " is not a time like 2030-01-31 or 2030-01-31T12:00:00Z");
        }
        if (looksLikeSeconds(number())) {
            throw new MalformedDataException(number() + " looks like seconds, but times are in milliseconds");
        }
        return number();
    }

    /** A positive number of seconds, or of the unit that follows it. */
    Duration duration() {
        Matcher amount = Pattern.compile("(0*[1-9]\\d{0,9}) ?(ms|s|m|h|d|)").matcher(text());
        if (!amount.matches()) {
            throw new MalformedDataException(
                    Bytes.of(text()) + " is not a time to live like 90, \"500ms\", \"15m\", \"2h\" or \"7d\"");
        }
        long count = Long.parseLong(amount.group(1));
        return switch (amount.group(2)) {
            case "ms" -> Duration.ofMillis(count);
            case "m" -> Duration.ofMinutes(count);
            case "h" -> Duration.ofHours(count);
            case "d" -> Duration.ofDays(count);
            default -> Duration.ofSeconds(count);
        };
    }

    private Map<?, ?> fields() {
        if (content instanceof Map<?, ?> fields) {
            return fields;
        }
        throw new MalformedDataException("an object belongs where something else is");
    }
}
