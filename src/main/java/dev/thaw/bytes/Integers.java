package dev.thaw.bytes;

import java.util.OptionalLong;

/** Decimal integers, as strictly as Redis takes them. */
public final class Integers {
    /** The width of {@link Long#MIN_VALUE}. */
    public static final int MAX_WIDTH = 20;

    private Integers() {}

    /** Accepts only what prints back the same: not {@code 007}, {@code +1} or {@code -0}. */
    public static OptionalLong parse(Bytes text) {
        int length = text.length();
        if (length == 0 || length > MAX_WIDTH) {
            return OptionalLong.empty();
        }
        boolean negative = text.at(0) == '-';
        int start = negative ? 1 : 0;
        if (start == length || (text.at(start) == '0' && length > 1)) {
            return OptionalLong.empty();
        }
        long negated = 0; // The negative range is the wider one.
        for (int i = start; i < length; i++) {
            int digit = text.at(i) - '0';
            if (digit < 0 || digit > 9 || negated < Long.MIN_VALUE / 10 || negated * 10 < Long.MIN_VALUE + digit) {
                return OptionalLong.empty();
            }
            negated = negated * 10 - digit;
        }
        if (negative) {
            return OptionalLong.of(negated);
        }
        return negated == Long.MIN_VALUE ? OptionalLong.empty() : OptionalLong.of(-negated);
    }

    /** Accepts any digits that fit in 64 bits, as cursors and stream ids are written. */
    public static OptionalLong parseUnsigned(Bytes text) {
        try {
            return OptionalLong.of(Long.parseUnsignedLong(text.latin1()));
        } catch (NumberFormatException notANumber) {
            return OptionalLong.empty();
        }
    }

    /** How many characters the number takes. */
    public static int width(long number) {
        if (number < 0) {
            return number == Long.MIN_VALUE ? MAX_WIDTH : 1 + width(-number);
        }
        int width = 1;
        for (long limit = 10; width < MAX_WIDTH - 1 && number >= limit; limit *= 10) {
            width++;
        }
        return width;
    }

    /** Writes the number and returns the position after it. */
    public static int write(long number, byte[] target, int position) {
        int end = position + width(number);
        int at = end;
        long rest = number;
        do {
            target[--at] = (byte) ('0' + Math.abs(rest % 10));
            rest /= 10;
        } while (rest != 0);
        if (number < 0) {
            target[position] = '-';
        }
        return end;
    }
}
