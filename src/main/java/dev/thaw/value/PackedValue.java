package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.IntSet;
import dev.thaw.packed.Listpack;

/**
 * A string or a small collection as one run of bytes, which is also how a snapshot holds it. So it can go from a file to
 * its key's cell without ever being an object. The bytes have been checked, and are often only on loan.
 */
public record PackedValue(Kind kind, Bytes bytes) {
    public enum Kind {
        STRING("string"),
        LIST("list"),
        SET("set"),
        INTSET("set"),
        HASH("hash"),
        ZSET("zset");

        private static final Kind[] BY_ID = values();

        private final String typeName;

        Kind(String typeName) {
            this.typeName = typeName;
        }

        public static Kind of(int id) {
            return BY_ID[id];
        }

        /** A number below 7, for where the kind is kept in a few bits of memory. */
        @SuppressWarnings("EnumOrdinal") // It is never stored, and only Kind.of reads it.
        public int id() {
            return ordinal();
        }

        /** What TYPE answers. */
        public String typeName() {
            return typeName;
        }
    }

    /** The members of a collection; 1 for a string. */
    public int elements() {
        return switch (kind) {
            case STRING -> 1;
            case INTSET -> IntSet.sizeOf(bytes);
            case LIST, SET -> Listpack.sizeOf(bytes);
            case HASH, ZSET -> Listpack.sizeOf(bytes) / 2;
        };
    }

    /** The value as an object, with a copy of the bytes. */
    public Value unpack() {
        return switch (kind) {
            case STRING -> new StringValue(bytes.copy());
            case LIST -> ListValue.of(Listpack.copyOfChecked(bytes));
            case SET -> SetValue.of(Listpack.copyOfChecked(bytes));
            case INTSET -> SetValue.adopt(IntSet.copyOfChecked(bytes));
            case HASH -> HashValue.of(Listpack.copyOfChecked(bytes));
            case ZSET -> SortedSetValue.of(Listpack.copyOfChecked(bytes));
        };
    }
}
