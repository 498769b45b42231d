package dev.thaw.module.timeseries;

import java.io.IOException;

/**
 * A place that the fields of an {@link Accumulator} are written to or read from. Each method takes a field's value, and
 * returns the one that it is to have. Doubles and integers are both 64 bits in a snapshot, in the order of the calls.
 */
interface StateFields {
    double decimal(String name, double value) throws IOException;

    long number(String name, long value) throws IOException;

    /** A flag that snapshots hold from some encoding version on. */
    default boolean flag(String name, boolean value, int sinceVersion) throws IOException {
        return version() < sinceVersion ? value : number(name, value ? 1 : 0) != 0;
    }

    default int version() {
        return SeriesCodec.NEWEST;
    }
}
