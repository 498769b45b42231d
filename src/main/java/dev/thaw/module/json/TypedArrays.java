package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.math.BigInteger;
import java.util.List;

/** CBOR's arrays of like numbers, after RFC 8746: a tag around a string of little-endian items. */
final class TypedArrays {
    // RedisJSON's own tag, since the RFC has none for bfloat16.
    private static final int BFLOAT16 = 65_536;

    private TypedArrays() {}

    static Node read(int tag, byte[] packed, MemoryBudget budget) {
        int width = switch (tag) {
            case 64, 72 -> 1;
            case 69, 77, 84, BFLOAT16 -> 2;
            case 70, 78, 85 -> 4;
            case 71, 79, 86 -> 8;
            default -> throw new MalformedDataException("its CBOR holds bytes that are no array of numbers");
        };
        require(packed.length % width == 0, "an array of numbers ends within one");
        Node.Array array = new Node.Array(List.of());
        for (int at = 0; at < packed.length; at += width) {
            budget.reserve(NodeReader.COST_OF_NODE);
            long bits = LittleEndian.getUnsigned(packed, at, width);
            array.items.add(
                    switch (tag) {
                        case 64, 69, 70, 71 -> Node.Numeric.of(new BigInteger(Long.toUnsignedString(bits)));
                        case 84 -> Node.Fraction.of(halfPrecision((int) bits));
                        case BFLOAT16 -> Node.Fraction.of(Float.intBitsToFloat((int) bits << 16));
                        case 85 -> Node.Fraction.of(Float.intBitsToFloat((int) bits));
                        case 86 -> Node.Fraction.of(Double.longBitsToDouble(bits));
                        default -> new Node.Whole(LittleEndian.getSigned(packed, at, width));
                    });
        }
        return array;
    }

    // sign (1 bit) | exponent + 15 (5 bits) | fraction (10 bits)
    private static double halfPrecision(int bits) {
        int exponent = (bits >> 10) & 31;
        double fraction = bits & 1023;
        double size = exponent == 31
                ? Double.NaN
                : exponent == 0 ? Math.scalb(fraction, -24) : Math.scalb(1024 + fraction, exponent - 25);
        return bits >> 15 == 0 ? size : -size;
    }
}
