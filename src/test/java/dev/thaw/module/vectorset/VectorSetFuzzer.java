package dev.thaw.module.vectorset;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of vector sets. */
public final class VectorSetFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            VectorSetType.INSTANCE,
            "VINFO k",
            "VEMB k a",
            "VEMB k a RAW",
            "VLINKS k a WITHSCORES",
            "VRANGE k [a +",
            "VRANDMEMBER k 2",
            "VSIM k ELE a WITHSCORES",
            "VSIM k VALUES 3 1 2 3 WITHATTRIBS FILTER '1 in .n'");

    private VectorSetFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
