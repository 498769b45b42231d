package dev.thaw.module.json;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of every encoding of JSON. */
public final class JsonFuzzer {
    private static final DecoderFuzzing DECODER = new DecoderFuzzing(
            JsonType.INSTANCE,
            "JSON.GET k INDENT x $..*",
            "JSON.RESP k",
            "JSON.NUMINCRBY k $..* 1",
            "JSON.ARRPOP k $..*",
            "JSON.DEL k $..[0]");

    private JsonFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
