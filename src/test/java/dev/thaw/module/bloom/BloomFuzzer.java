package dev.thaw.module.bloom;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of Bloom filters. */
public final class BloomFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            BloomType.INSTANCE,
            "BF.INFO k",
            "BF.DEBUG k",
            "BF.MEXISTS k a b",
            "BF.MADD k a b c d",
            "BF.SCANDUMP k 0",
            "BF.SCANDUMP k 1",
            "BF.LOADCHUNK k 3 ab",
            "DUMP k");

    private BloomFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
