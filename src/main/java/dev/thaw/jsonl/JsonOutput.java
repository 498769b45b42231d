package dev.thaw.jsonl;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** How JSON Lines spell what JSON has no form for. {@link Json} reads it back. */
public final class JsonOutput {
    public interface Writing {
        void writeTo(JsonGenerator out) throws IOException;
    }

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
            .build();

    private JsonOutput() {}

    static JsonGenerator generatorOn(OutputStream target) throws IOException {
        return FACTORY.createGenerator(target).setRootValueSeparator(null);
    }

    /** Runs some writing, and returns its text. */
    public static Bytes collect(Writing writing) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (JsonGenerator out = generatorOn(text)) {
            writing.writeTo(out);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Bytes.wrap(text.toByteArray());
    }

    /** A string, or {@code {"base64": "..."}} if it is not UTF-8. */
    public static void writeBytes(JsonGenerator out, Bytes content) throws IOException {
        if (content.isUtf8()) {
            out.writeUTF8String(content.toSharedArray(), 0, content.length());
        } else {
            writeBinary(out, content);
        }
    }

    public static void writeBinary(JsonGenerator out, Bytes content) throws IOException {
        out.writeStartObject();
        out.writeBinaryField("base64", content.toSharedArray());
        out.writeEndObject();
    }

    /** A number, or one of the strings {@code inf}, {@code -inf} and {@code nan}. */
    public static void writeDouble(JsonGenerator out, double number) throws IOException {
        if (Double.isFinite(number)) {
            out.writeNumber(Doubles.format(number).latin1());
        } else {
            out.writeString(
                    Double.isNaN(number) ? "nan" : Doubles.format(number).latin1());
        }
    }
}
