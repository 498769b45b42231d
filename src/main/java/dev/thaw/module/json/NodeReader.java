package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORParser;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Builds nodes from JSON text or from CBOR. Whatever is amiss is a {@link MalformedDataException}. */
record NodeReader(JsonParser parser, MemoryBudget budget) {
    static final int COST_OF_NODE = 160;

    private static final StreamReadConstraints LIMITS = StreamReadConstraints.builder()
            .maxStringLength(Integer.MAX_VALUE)
            .maxNameLength(Integer.MAX_VALUE)
            .build();

    // Names come from clients, so they must not fill a table that outlives the request.
    private static final JsonFactory TEXT = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(LIMITS)
            .build();

    static Node ofText(Bytes text, MemoryBudget budget) {
        budget.reserve(4L * text.length());
        require(text.isUtf8(), "the text is not UTF-8");
        try (JsonParser parser = TEXT.createParser(text.text())) {
            return new NodeReader(parser, budget).whole();
        } catch (JsonProcessingException malformed) {
            JsonLocation at = malformed.getLocation();
            throw new MalformedDataException("expected value"
                    + (at == null ? "" : " at line " + at.getLineNr() + " column " + at.getColumnNr()));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    static Node ofCbor(byte[] encoded, MemoryBudget budget) {
        budget.reserve(4L * encoded.length);
        CBORFactory factory =
                CBORFactory.builder().streamReadConstraints(LIMITS).build();
        try (JsonParser parser = factory.createParser(encoded)) {
            return new NodeReader(parser, budget).whole();
        } catch (IOException | NumberFormatException | ArithmeticException malformed) {
            throw new MalformedDataException("its CBOR is not valid");
        }
    }

    private Node whole() throws IOException {
        parser.nextToken();
        Node node = node(0);
        require(parser.nextToken() == null, "trailing characters after the value");
        return node;
    }

    private Node node(int depth) throws IOException {
        budget.reserve(COST_OF_NODE);
        JsonToken token = parser.currentToken();
        if (token == null) {
            throw new MalformedDataException("EOF while parsing a value");
        }
        require(
                depth < Document.MAX_DEPTH || !(token.isStructStart() || token == JsonToken.VALUE_EMBEDDED_OBJECT),
                Document.TOO_DEEP);
        return switch (token) {
            case VALUE_NULL -> Node.Null.VALUE;
            case VALUE_TRUE, VALUE_FALSE -> new Node.Bool(token == JsonToken.VALUE_TRUE);
            case VALUE_NUMBER_INT -> integer();
            case VALUE_NUMBER_FLOAT -> Node.Fraction.of(parser.getDoubleValue());
            case VALUE_STRING -> new Node.Text(checked(parser.getText()));
            case START_ARRAY -> array(depth + 1);
            case START_OBJECT -> object(depth + 1);
            case VALUE_EMBEDDED_OBJECT ->
                TypedArrays.read(((CBORParser) parser).getCurrentTag(), parser.getBinaryValue(), budget);
            default -> throw new MalformedDataException("expected value");
        };
    }

    private Node integer() throws IOException {
        if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
            return Node.Numeric.of(parser.getBigIntegerValue());
        }
        long number = parser.getLongValue();
        return number == 0 && parser.getText().startsWith("-") ? new Node.Fraction(-0.0) : new Node.Whole(number);
    }

    private Node array(int depth) throws IOException {
        Node.Array array = new Node.Array(List.of());
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            array.items.add(node(depth));
        }
        return array;
    }

    private Node object(int depth) throws IOException {
        Node.Members object = new Node.Members();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = checked(parser.currentName());
            parser.nextToken();
            object.byName.put(name, node(depth));
        }
        return object;
    }

    private static String checked(String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            require(
                    Character.getType(text.codePointAt(i)) != Character.SURROGATE,
                    "a string has half a surrogate pair");
        }
        return text;
    }
}
