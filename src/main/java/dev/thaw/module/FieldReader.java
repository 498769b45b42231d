package dev.thaw.module;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;

/** Reads the tagged fields of a module's value. Whatever is amiss is a {@link MalformedDataException}. */
public final class FieldReader {
    private static final int VERSION_MASK = 1023;

    private final RdbInput in;
    private final int version;

    /** Refuses a value of an encoding version above the newest given, or in another server's own form. */
    public FieldReader(OpaqueValue stored, int newestVersion, MemoryBudget budget) throws IOException {
        require(stored.rdbType() == RdbType.MODULE_2, "it is in Dragonfly's own form, whose hashing is not Redis's");
        this.in = RdbInput.of(stored.payload(), Header.BASELINE.version(), budget);
        this.version = (int) in.readLength() & VERSION_MASK;
        require(
                version <= newestVersion,
                "its encoding " + version + " is newer than " + newestVersion + ", the newest that Thaw knows");
    }

    public int version() {
        return version;
    }

    /** Any 64 bits. Signed numbers are in two's complement. */
    public long number() throws IOException {
        long tag = in.readLength();
        require(tag == FieldTag.UNSIGNED || tag == FieldTag.SIGNED, "a number is missing");
        return in.readLength();
    }

    public long number(long min, long max) throws IOException {
        long number = number();
        require(number >= min && number <= max, "a number is out of range");
        return number;
    }

    /** The number of items that follow, each of at least one field. It is safe to allocate for. */
    public int count() throws IOException {
        return (int) number(0, Math.min(Integer.MAX_VALUE, in.source().remaining() / 2));
    }

    public double decimal() throws IOException {
        require(in.readLength() == FieldTag.DOUBLE, "a double is missing");
        return in.readDouble();
    }

    /** A string, in an array that the caller may keep and change. */
    public byte[] string() throws IOException {
        require(in.readLength() == FieldTag.STRING, "a string is missing");
        return in.readArray();
    }

    public void expectEnd() throws IOException {
        require(in.readLength() == FieldTag.END, "it has more fields than its encoding");
    }
}
