package dev.thaw.lua.library;

import dev.thaw.lua.LuaTable;
import java.util.HexFormat;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** {@code bit}, which works on signed 32-bit integers. */
final class BitLibrary {
    // Adding this leaves a number's low 32 bits, rounded, at the bottom of the double.
    private static final double SHIFTER = 0x1.8p52;

    private BitLibrary() {}

    static LuaTable open() {
        Library bit = new Library();
        BiConsumer<String, IntUnaryOperator> unary =
                (name, operator) -> bit.function(name, in -> (double) operator.applyAsInt(bits(in, 1)));
        BiConsumer<String, IntBinaryOperator> binary =
                (name, operator) -> bit.function(name, in -> (double) operator.applyAsInt(bits(in, 1), bits(in, 2)));
        BiConsumer<String, IntBinaryOperator> folding = (name, operator) -> bit.function(name, in -> (double)
                IntStream.rangeClosed(2, in.count()).map(i -> bits(in, i)).reduce(bits(in, 1), operator));
        unary.accept("tobit", value -> value);
        unary.accept("bnot", value -> ~value);
        unary.accept("bswap", Integer::reverseBytes);
        folding.accept("band", (left, right) -> left & right);
        folding.accept("bor", (left, right) -> left | right);
        folding.accept("bxor", (left, right) -> left ^ right);
        binary.accept("lshift", (value, count) -> value << count);
        binary.accept("rshift", (value, count) -> value >>> count);
        binary.accept("arshift", (value, count) -> value >> count);
        binary.accept("rol", Integer::rotateLeft);
        binary.accept("ror", Integer::rotateRight);
        return bit.function("tohex", BitLibrary::tohex).table();
    }

    private static int bits(Inputs in, int position) {
        return (int) Double.doubleToRawLongBits(in.number(position) + SHIFTER);
    }

    /** A negative number of digits asks for capitals. */
    private static Object tohex(Inputs in) {
        long digits = in.count() < 2 ? 8 : bits(in, 2);
        HexFormat format = digits < 0 ? HexFormat.of().withUpperCase() : HexFormat.of();
        return format.toHexDigits(bits(in, 1), (int) Math.min(8, Math.abs(digits)));
    }
}
