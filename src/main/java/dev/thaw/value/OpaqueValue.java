package dev.thaw.value;

import dev.thaw.bytes.Bytes;

/**
 * A value that Thaw can carry but not interpret, such as a module's.
 *
 * @param rdbVersion the version of the snapshot that it came from, which settles what {@code rdbType} means
 * @param payload its bytes in that snapshot, from after the key to the end of the value
 */
public record OpaqueValue(String typeName, int rdbVersion, int rdbType, Bytes payload) implements Value {
    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.opaque(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.opaque(this);
    }

    @Override
    public String encoding() {
        return typeName.equals("array") ? "sliced-array" : "raw";
    }

    @Override
    public OpaqueValue copy() {
        return this;
    }

    @Override
    public long memoryUsage() {
        return 80L + payload.length();
    }
}
