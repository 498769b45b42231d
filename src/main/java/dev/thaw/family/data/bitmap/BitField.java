package dev.thaw.family.data.bitmap;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import java.math.BigInteger;
import java.util.OptionalLong;

/** An integer of any width at any bit offset of a string. */
record BitField(boolean signed, int width, long offset) {
    /** What becomes of a number that does not fit. */
    enum Overflow {
        WRAP,
        SAT,
        FAIL
    }

    /** {@code i8 100}, or {@code u4 #3} for the fourth field of that width. */
    static BitField read(Arguments args) {
        Bytes type = args.next();
        boolean signed = type.startsWith(Bytes.of("i"));
        long width = signed || type.startsWith(Bytes.of("u"))
                ? Integers.parse(type.slice(1)).orElse(0)
                : 0;
        check(
                width >= 1 && width <= (signed ? 64 : 63),
                "Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.");
        Bytes place = args.next();
        boolean counted = place.startsWith(Bytes.of("#"));
        return new BitField(
                signed, (int) width, counted ? Bits.offset(place.slice(1), (int) width) : Bits.offset(place, 1));
    }

    long get(Bytes string) {
        return wrap(Bits.get(string, offset, width));
    }

    /** The number to store, if any. */
    OptionalLong fit(BigInteger number, Overflow overflow) {
        BigInteger limit = BigInteger.ONE.shiftLeft(signed ? width - 1 : width);
        BigInteger nearest =
                number.max(signed ? limit.negate() : BigInteger.ZERO).min(limit.subtract(BigInteger.ONE));
        if (overflow == Overflow.WRAP) {
            return OptionalLong.of(wrap(number.longValue()));
        }
        return overflow == Overflow.SAT || nearest.equals(number)
                ? OptionalLong.of(nearest.longValue())
                : OptionalLong.empty();
    }

    private long wrap(long bits) {
        int unused = Long.SIZE - width;
        return signed ? (bits << unused) >> unused : (bits << unused) >>> unused;
    }
}
