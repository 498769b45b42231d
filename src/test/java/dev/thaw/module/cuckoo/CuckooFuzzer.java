package dev.thaw.module.cuckoo;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of cuckoo filters. */
public final class CuckooFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            CuckooType.INSTANCE,
            "CF.INFO k",
            "CF.COUNT k a",
            "CF.INSERT k ITEMS a a a a a b",
            "CF.DEL k a",
            "CF.COMPACT k",
            "CF.SCANDUMP k 0",
            "CF.SCANDUMP k 1",
            "CF.LOADCHUNK k 3 ab",
            "DUMP k");

    private CuckooFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
