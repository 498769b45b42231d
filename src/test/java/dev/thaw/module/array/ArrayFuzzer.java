package dev.thaw.module.array;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.DecoderFuzzing;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.value.OpaqueValue;

/** The decoder of arrays. */
public final class ArrayFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            ArrayType.INSTANCE,
            "ARINFO k FULL",
            "ARGREP k + - RE . WITHVALUES",
            "AROP k 0 18446744073709551614 SUM",
            "AROP k 0 99 XOR",
            "ARLASTITEMS k 99",
            "ARINSERT k a",
            "ARRING k 3 a b",
            "ARDELRANGE k 0 9");

    private ArrayFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(new OpaqueValue("array", 14, RdbType.ARRAY, Bytes.wrap(input)));
    }
}
