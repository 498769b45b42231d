package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.rdb.encoding.RdbInput;
import java.io.IOException;

/** The layouts of Dragonfly's probabilistic types, as far as it takes to find their ends. */
final class DragonflySketches {
    private DragonflySketches() {}

    // options | growth | error rate | earlier size | current size | capacity | (hash count | bits)...
    static void walkBloom(RdbInput in, RdbInput.Step bits) throws IOException {
        requireNoOptions(in);
        in.skip(2, Double.BYTES);
        in.skipLengths(3);
        in.repeat(() -> {
            in.skipLengths(1);
            bits.take();
        });
    }

    // total bytes | strings until they add up to that
    static void walkPieces(RdbInput in) throws IOException {
        for (long left = in.readLength(); left != 0; ) {
            int size = in.readArray().length;
            require(size > 0 && size <= left, "the pieces of a filter do not add up to its size");
            left -= size;
        }
    }

    // width | depth | total | width * depth counters (i64)
    static void walkCountMin(RdbInput in) throws IOException {
        long width = in.readLength();
        long depth = in.readLength();
        require((width | depth) >>> 31 == 0, "a count-min sketch has an impossible size");
        in.skipLengths(1);
        in.skip(width * depth, Long.BYTES);
    }

    // options | k | width | depth | decay | (item | count)... | size | counters
    static void walkTopK(RdbInput in) throws IOException {
        requireNoOptions(in);
        in.skipLengths(3);
        in.skip(1, Double.BYTES);
        in.repeat(() -> {
            in.skipStrings(1);
            in.skipLengths(1);
        });
        in.skip(in.readLength(), 1);
    }

    // slots per bucket | iteration limit | expansion | buckets | items | deletes | filter...
    static void walkCuckoo(RdbInput in) throws IOException {
        in.skipLengths(6);
        in.repeat(() -> walkPieces(in));
    }

    private static void requireNoOptions(RdbInput in) throws IOException {
        require(in.readLength() == 0, "a sketch has options whose layout is unknown");
    }
}
