package dev.thaw.rdb;

import java.nio.file.Path;

/** A place in a snapshot. */
public record Location(Path file, Unit unit, long offset) {
    /** What the offset counts. */
    public enum Unit {
        BYTES,
        /** Bytes of the snapshot inside a compressed file or a captured full sync. */
        UNWRAPPED_BYTES,
        LINES
    }

    public Location withOffset(long other) {
        return new Location(file, unit, other);
    }

    String describe() {
        return switch (unit) {
            case BYTES -> "offset " + offset;
            case UNWRAPPED_BYTES -> "offset " + offset + " of the snapshot inside it";
            case LINES -> "line " + offset;
        };
    }
}
