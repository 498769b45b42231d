package dev.thaw.module.countmin;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of count-min sketches. */
public final class CountMinFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            CountMinType.INSTANCE,
            "CMS.INFO k",
            "CMS.QUERY k a b",
            "CMS.INCRBY k a 1",
            "CMS.MERGE k 2 k k WEIGHTS 3 -1",
            "DUMP k");

    private CountMinFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
