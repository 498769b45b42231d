package dev.thaw.family.data.support;

import dev.thaw.value.StringValue;

/** A stretch of a string's bytes or bits, from one place up to, but not including, another. */
public record Span(long from, long to) {
    public static final int MAX_STRING_LENGTH = StringValue.MAX_LENGTH;

    /** As {@link IndexRange#of}, except that a stop before the string's start stands for its first place. */
    public static Span of(long start, long stop, long size) {
        long first = start < 0 ? Math.max(0, start + size) : start;
        long last = Math.min(stop < 0 ? Math.max(0, stop + size) : stop, size - 1);
        return first > last ? new Span(0, 0) : new Span(first, last + 1);
    }

    /** As {@link #of}, but two negative ends in the wrong order give nothing, wherever they lie. */
    public static Span ofOrdered(long start, long stop, long size) {
        return start < 0 && start > stop ? new Span(0, 0) : of(start, stop, size);
    }
}
