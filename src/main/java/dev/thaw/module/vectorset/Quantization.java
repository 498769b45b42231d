package dev.thaw.module.vectorset;

import java.util.List;
import java.util.Locale;

/** How a vector's components are stored. The order is that of their numbers in a snapshot. */
enum Quantization {
    F32,
    INT8,
    BIN;

    static Quantization of(int id) {
        return List.of(values()).get(id);
    }

    int id() {
        return List.of(values()).indexOf(this);
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    int bytesFor(int dimensions) {
        return switch (this) {
            case F32 -> dimensions * Float.BYTES;
            case INT8 -> dimensions;
            case BIN -> (dimensions + Long.SIZE - 1) / Long.SIZE * Long.BYTES;
        };
    }
}
