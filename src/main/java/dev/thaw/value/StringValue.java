package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.memory.WriteBudget;
import org.jspecify.annotations.Nullable;

/** A string. It shares the bytes that it was made from until it is first changed. */
public final class StringValue implements Value {
    /** The longest that a command may make a string. */
    public static final int MAX_LENGTH = 512 * 1024 * 1024;

    private static final int DOUBLES_UP_TO = 1 << 20;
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
            byte[] grown = new byte[capacityFor(length)];
            content.copyTo(grown, 0);
            buffer = grown;
        }
        content = Bytes.wrap(buffer, 0, length);
        return buffer;
    }

    /** Asks a budget for what {@link #writable} would allocate. */
    public void reserveWritable(int minLength, WriteBudget budget) {
        int length = Math.max(length(), minLength);
        if (buffer == null || buffer.length < length) {
            int capacity = capacityFor(length);
            budget.reserveWrite((long) capacity - (buffer == null ? length() : buffer.length), 0);
            budget.reserve(capacity);
        }
    }

    // The size of array for a length. Slack in proportion to the length keeps the cost of appending linear, but a
    // string that has never grown gets none.
    private int capacityFor(int length) {
        int slack = buffer == null ? 0 : Math.max(Math.min(length, DOUBLES_UP_TO), length / 4);
        return length + Math.min(slack, Math.max(0, MAX_LENGTH - length));
    }

    /** Lets go of any larger array that the content is a window on, such as a connection's input. */
    public void compact() {
        if (buffer == null) {
            content = content.compact();
        }
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.string(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.string(this);
    }

    @Override
    public PackedValue packed() {
        return new PackedValue(PackedValue.Kind.STRING, content);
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
    public long memoryUsage() {
        return 64L + (buffer == null ? length() : buffer.length);
    }
}
