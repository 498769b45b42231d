package dev.thaw.module.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.encoding.RdbOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Map;

/** Writes nodes as JSON text, with what JSON.GET is told to put before each item and after each colon. */
record JsonPrinter(String indent, String newline, String space) {
    static final JsonPrinter COMPACT = new JsonPrinter("", "", "");

    private static final int MOST_PLAIN_DIGITS = 16;
    private static final int MOST_LEADING_ZEROS = 4;

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
            .disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE)
            .build();

    Bytes print(Node node, MemoryBudget budget) {
        return RdbOutput.collect(false, budget, text -> print(node, text));
    }

    void print(Node node, RdbOutput text) {
        try (JsonGenerator out = FACTORY.createGenerator(streamInto(text))) {
            write(node, out.setPrettyPrinter(equals(COMPACT) ? null : new Layout()));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The shortest digits, always with a point or an exponent so that they read back as a fraction. */
    static String digitsOf(double number) {
        if (number == 0) {
            return Double.toString(number);
        }
        BigDecimal shortest = new BigDecimal(NumberOutput.toString(number, true)).stripTrailingZeros();
        int beforePoint = shortest.precision() - shortest.scale();
        if (beforePoint > MOST_PLAIN_DIGITS || beforePoint < -MOST_LEADING_ZEROS) {
            return shortest.scaleByPowerOfTen(1 - beforePoint).toPlainString() + "e" + (beforePoint - 1);
        }
        return shortest.toPlainString() + (shortest.scale() > 0 ? "" : ".0");
    }

    private static void write(Node node, JsonGenerator out) throws IOException {
        if (node instanceof Node.Members object) {
            out.writeStartObject();
            for (Map.Entry<String, Node> member : object.byName.entrySet()) {
                out.writeFieldName(member.getKey());
                write(member.getValue(), out);
            }
            out.writeEndObject();
        } else if (node instanceof Node.Array array) {
            out.writeStartArray();
            for (Node item : array.items) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (node instanceof Node.Text text) {
            out.writeString(text.value());
        } else if (node instanceof Node.Whole whole) {
            out.writeNumber(whole.value());
        } else if (node instanceof Node.Unsigned unsigned) {
            out.writeNumber(unsigned.value());
        } else if (node instanceof Node.Fraction fraction) {
            out.writeNumber(digitsOf(fraction.asDouble()));
        } else if (node instanceof Node.Bool bool) {
            out.writeBoolean(bool.value());
        } else {
            out.writeNull();
        }
    }

    private static OutputStream streamInto(RdbOutput chunks) {
        return new OutputStream() {
            @Override
            public void write(int value) {
                chunks.writeByte(value);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                chunks.writeRaw(Bytes.wrap(bytes, offset, length));
            }
        };
    }

    private final class Layout extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;

        private int depth;

        @Override
        public void beforeArrayValues(JsonGenerator out) throws IOException {
            startLine(out, ++depth);
        }

        @Override
        public void beforeObjectEntries(JsonGenerator out) throws IOException {
            beforeArrayValues(out);
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator out) throws IOException {
            out.writeRaw(',');
            startLine(out, depth);
        }

        @Override
        public void writeObjectEntrySeparator(JsonGenerator out) throws IOException {
            writeArrayValueSeparator(out);
        }

        @Override
        public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
            out.writeRaw(":" + space);
        }

        @Override
        public void writeEndArray(JsonGenerator out, int items) throws IOException {
            close(out, items, ']');
        }

        @Override
        public void writeEndObject(JsonGenerator out, int members) throws IOException {
            close(out, members, '}');
        }

        private void close(JsonGenerator out, int children, char bracket) throws IOException {
            if (children > 0) {
                startLine(out, --depth);
            }
            out.writeRaw(bracket);
        }

        private void startLine(JsonGenerator out, int levels) throws IOException {
            out.writeRaw(newline);
            for (int level = 0; level < levels; level++) {
                out.writeRaw(indent);
            }
        }
    }
}
