package dev.thaw.module.topk;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of top-k sketches. */
public final class TopKFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            TopKType.INSTANCE, "TOPK.INFO k", "TOPK.LIST k WITHCOUNT", "TOPK.QUERY k a", "TOPK.COUNT k a w1");

    private TopKFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
