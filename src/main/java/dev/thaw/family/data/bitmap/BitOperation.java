package dev.thaw.family.data.bitmap;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import java.util.Arrays;
import java.util.List;

/** The ways in which BITOP combines strings. */
enum BitOperation {
    AND,
    OR,
    XOR,
    NOT,
    /** The bits of the first string that no other has. */
    DIFF,
    /** The bits of the other strings that the first lacks. */
    DIFF1,
    /** The bits of the first string that some other has too. */
    ANDOR,
    /** The bits that exactly one string has. */
    ONE;

    private static final int BLOCK_BYTES = 4096;

    void checkSourceCount(int count) {
        check(this != NOT || count == 1, "BITOP NOT must be called with a single source key.");
        check(
                count > 1 || !(this == DIFF || this == DIFF1 || this == ANDOR),
                "BITOP " + this + " must be called with at least two source keys.");
    }

    boolean isInRedis74() {
        return compareTo(NOT) <= 0;
    }

    /** Fills an array of zeros. A source that is shorter counts as padded with zeros. */
    void combine(List<Bytes> sources, byte[] result) {
        if (this == ONE) {
            keepUniqueBits(sources, result);
            return;
        }
        BitOperation amongOthers = isInRedis74() ? this : OR;
        Arrays.fill(result, (byte) (this == AND ? -1 : 0));
        sources.subList(1, sources.size()).forEach(source -> amongOthers.merge(source, result));
        merge(sources.get(0), result);
    }

    private void merge(Bytes source, byte[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = (byte) apply(i < source.length() ? source.at(i) : 0, result[i]);
        }
    }

    private int apply(int source, int others) {
        return switch (this) {
            case AND, ANDOR -> source & others;
            case OR -> source | others;
            case XOR, ONE -> source ^ others;
            case NOT -> ~source;
            case DIFF -> source & ~others;
            case DIFF1 -> ~source & others;
        };
    }

    // Works in blocks, so that the bits seen so far need no second array as long as the result.
    private static void keepUniqueBits(List<Bytes> sources, byte[] result) {
        byte[] seen = new byte[Math.min(BLOCK_BYTES, result.length)];
        for (int from = 0; from < result.length; from += BLOCK_BYTES) {
            Arrays.fill(seen, (byte) 0);
            for (Bytes source : sources) {
                for (int i = 0; i < Math.min(BLOCK_BYTES, source.length() - from); i++) {
                    int bits = source.at(from + i);
                    result[from + i] = (byte) ((result[from + i] & ~bits) | (bits & ~seen[i]));
                    seen[i] = (byte) (seen[i] | bits);
                }
            }
        }
    }
}
