package dev.thaw.value;

/** The data under one key. */
public sealed interface Value
        permits StringValue, ListValue, ExpiringMembers, SortedSetValue, StreamValue, OpaqueValue {
    /** What TYPE answers. */
    String typeName();

    /** The name that Redis has for the nearest thing to this value's present form. */
    String encoding();

    /** About how many bytes of heap it takes. It is asked after every change, so it must be quick. */
    long memoryUsage();

    /** Whether this is a collection with nothing left in it. Such a value is never stored. */
    default boolean isEmptyCollection() {
        return false;
    }

    /** An equal value that changes independently of this one. */
    Value copy();
}
