package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import org.jspecify.annotations.Nullable;

/** A string. It shares the bytes that it was made from until it is first changed. */
public final class StringValue implements Value {
    private static final int MAX_SLACK = 1 << 20;
    private static final int MAX_EMBEDDED = 44;

    private Bytes content;

    // Null until the first change. After that it holds the content, followed by zeros.
    private byte @Nullable [] buffer;

    public StringValue(Bytes content) {
        this.content = content;
    }

    /** The content, good until this string is next changed. */
    public Bytes bytes() {
        return content;
    }

    public int length() {
        return content.length();
    }

    public void replace(Bytes bytes) {
        content = bytes;
        buffer = null;
    }

    /** Overwrites from an offset, first padding with zeros if the string is too short. */
    public void write(int offset, Bytes bytes) {
        bytes.copyTo(writable(offset + bytes.length()), offset);
    }

    /** Pads with zeros to at least this length, and returns the array to change the string in. */
    public byte[] writable(int minLength) {
        int length = Math.max(length(), minLength);
        if (buffer == null || buffer.length < length) {
            buffer = new byte[buffer == null ? length : length + Math.min(length, MAX_SLACK)];
            content.copyTo(buffer, 0);
        }
        content = Bytes.wrap(buffer, 0, length);
        return buffer;
    }

    /** Lets go of any larger array that the content is a window on, such as a connection's input. */
    public void compact() {
        if (buffer == null) {
            content = content.compact();
        }
    }

    @Override
    public String typeName() {
        return "string";
    }

    @Override
    public String encoding() {
        if (Integers.parse(content).isPresent()) {
            return "int";
        }
        return length() <= MAX_EMBEDDED ? "embstr" : "raw";
    }

    @Override
    public StringValue copy() {
        return new StringValue(buffer == null ? content : Bytes.copyOf(buffer, 0, length()));
    }

    @Override
    public long footprint() {
        return 64L + (buffer == null ? length() : buffer.length);
    }
}
