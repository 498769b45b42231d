package dev.thaw.module.vectorset;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The FILTER of a VSIM. An element passes only if its attributes have every field that the filter names.
 *
 * @param fields the names that the expression reads
 */
record AttributeFilter(Expression expression, Set<String> fields) {
    private static final int BYTES_PER_CHARACTER = 24;
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .build();

    /** Is given a value for each of the filter's fields. */
    interface Expression {
        Operand valueFor(Map<String, Operand> attributes);
    }

    boolean accepts(Bytes attributes, MemoryBudget budget) {
        if (attributes.isEmpty()) {
            return false;
        }
        budget.reserve((long) BYTES_PER_CHARACTER * attributes.length());
        Map<String, Operand> values = new HashMap<>();
        try (JsonParser parser = JSON.createParser(attributes.latin1())) {
            return readFields(parser, values) && expression.valueFor(values).isTrue();
        } catch (IOException notJson) {
            return false;
        }
    }

    /** Stops at the last field that is needed. Of two of one name, the first counts. */
    private boolean readFields(JsonParser parser, Map<String, Operand> values) throws IOException {
        if (!fields.isEmpty() && parser.nextToken() != JsonToken.START_OBJECT) {
            return false;
        }
        while (values.size() < fields.size()) {
            String name = parser.nextFieldName();
            if (name == null) {
                return false;
            }
            parser.nextToken();
            if (fields.contains(name) && !values.containsKey(name)) {
                values.put(name, parser.isExpectedStartArrayToken() ? readTuple(parser) : readItem(parser));
            } else {
                parser.skipChildren();
            }
        }
        return true;
    }

    private static Operand readTuple(JsonParser parser) throws IOException {
        List<Operand> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(readItem(parser));
        }
        return new Operand.Tuple(items);
    }

    private static Operand readItem(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_STRING -> new Operand.Text(parser.getText());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new Operand.Numeric(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> Operand.of(parser.getBooleanValue());
            case VALUE_NULL -> new Operand.Nothing();
            case START_ARRAY -> {
                // No operator looks inside a tuple's own tuples.
                parser.skipChildren();
                yield new Operand.Tuple(List.of());
            }
            default -> throw new JsonParseException(parser, "A filter cannot read an object.");
        };
    }
}
