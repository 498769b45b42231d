package dev.thaw.module.timeseries;

import dev.thaw.bytes.Bytes;

/** A name and a value by which a series is found. A series may have one name several times. */
record Label(Bytes name, Bytes value) {
    static final int OVERHEAD = 128;

    long memoryUsage() {
        return (long) OVERHEAD + name.length() + value.length();
    }
}
