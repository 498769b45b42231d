package dev.thaw.module.tdigest;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of t-digests. */
public final class DigestFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            DigestType.INSTANCE,
            "TDIGEST.INFO k",
            "TDIGEST.MIN k",
            "TDIGEST.QUANTILE k 0 0.5 1",
            "TDIGEST.CDF k -inf 0 50 inf",
            "TDIGEST.RANK k 0 50",
            "TDIGEST.BYREVRANK k 0 1 9",
            "TDIGEST.TRIMMED_MEAN k 0.1 0.9");

    private DigestFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
