package dev.thaw.module.timeseries;

import dev.thaw.module.DecoderFuzzing;

/** The decoder of every encoding of a time series. */
public final class TimeSeriesFuzzer {
    static final DecoderFuzzing DECODER = new DecoderFuzzing(
            TimeSeriesType.INSTANCE,
            "TS.INFO k DEBUG",
            "TS.GET k LATEST",
            "TS.RANGE k - + COUNT 50 AGGREGATION twa,last,std.s 7 EMPTY",
            "TS.REVRANGE k 5 + LATEST ALIGN 3 AGGREGATION avg,twa 9223372036854775807 BUCKETTIMESTAMP end",
            "TS.MRANGE - + WITHLABELS FILTER room=a GROUPBY room REDUCE sum",
            "TS.ADD k 25 1 ON_DUPLICATE sum",
            "TS.INCRBY k 1 TIMESTAMP 9223372036854775807",
            "TS.DEL k 20 +",
            "DUMP k");

    private TimeSeriesFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        DECODER.run(input);
    }
}
