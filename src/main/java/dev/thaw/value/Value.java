package dev.thaw.value;

import org.jspecify.annotations.Nullable;

/** The data under one key. */
public sealed interface Value
        permits StringValue, ListValue, ExpiringMembers, SortedSetValue, StreamValue, OpaqueValue, ModuleValue {
    /** A function with a case for each type of value. Unlike a chain of {@code instanceof}, it cannot miss a new type. */
    interface Visitor<R> {
        R string(StringValue string);

        R list(ListValue list);

        R set(SetValue set);

        R hash(HashValue hash);

        R sortedSet(SortedSetValue set);

        R stream(StreamValue stream);

        R opaque(OpaqueValue opaque);

        default R module(ModuleValue decoded) {
            return opaque(decoded.asStored());
        }
    }

    /** A {@link Visitor} that has no result, and may throw {@code X}. */
    interface VoidVisitor<X extends Exception> {
        void string(StringValue string) throws X;

        void list(ListValue list) throws X;

        void set(SetValue set) throws X;

        void hash(HashValue hash) throws X;

        void sortedSet(SortedSetValue set) throws X;

        void stream(StreamValue stream) throws X;

        void opaque(OpaqueValue opaque) throws X;
    }

    <R> R accept(Visitor<R> visitor);

    <X extends Exception> void accept(VoidVisitor<X> visitor) throws X;

    /** What TYPE answers. */
    String typeName();

    /** What OBJECT ENCODING answers: Redis's name for the nearest thing to this value's present form. */
    String encoding();

    /** About how many bytes of heap the value takes. This is asked after every change, so it must be quick. */
    long memoryUsage();

    /** Whether this is a collection with nothing left in it. Such a value is never stored. */
    default boolean isEmptyCollection() {
        return false;
    }

    /** The value as one run of bytes, if it is held so. They are good until it next changes. */
    default @Nullable PackedValue packed() {
        return null;
    }

    /** An equal value that changes independently of this one. */
    Value copy();
}
