package dev.thaw.family.data.bitmap;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.family.data.support.Span;
import dev.thaw.value.StringValue;
import java.nio.ByteBuffer;

/** Reading and writing a string's bits. Those past its end read as zero. */
final class Bits {
    private static final long LIMIT = 8L * Span.MAX_STRING_LENGTH;

    private Bits() {}

    /** A number of bits, or of fields of some width. */
    static long offset(Bytes word, int unit) {
        long count = Integers.parse(word).orElse(-1);
        check(count >= 0 && count < LIMIT && count * unit < LIMIT, "bit offset is not an integer or out of range");
        return count * unit;
    }

    static int bytesFor(long bits) {
        return (int) ((bits + 7) / 8);
    }

    static long get(Bytes string, long offset, int width) {
        long value = 0;
        for (long at = offset; at < offset + width; at++) {
            value = (value << 1)
                    | (at / 8 < string.length() ? (string.at((int) (at / 8)) >> (7 - (int) (at % 8))) & 1 : 0);
        }
        return value;
    }

    static void put(StringValue string, long offset, int width, long value) {
        byte[] bytes = string.writable(bytesFor(offset + width));
        for (int i = 0; i < width; i++) {
            int index = (int) ((offset + i) / 8);
            int mask = 0x80 >> (int) ((offset + i) % 8);
            bytes[index] = (byte) (((value >> (width - 1 - i)) & 1) == 0 ? bytes[index] & ~mask : bytes[index] | mask);
        }
    }

    static long count(Bytes string, Span bits) {
        ByteBuffer words = string.asBuffer();
        long count = 0;
        for (long at = bits.from(); at < bits.to(); ) {
            boolean whole = startsWord(at, bits);
            count += whole ? Long.bitCount(words.getLong((int) (at / 8))) : get(string, at, 1);
            at += whole ? Long.SIZE : 1;
        }
        return count;
    }

    /** The offset of the first bit with this value, or -1. */
    static long find(Bytes string, Span bits, long bit) {
        ByteBuffer words = string.asBuffer();
        for (long at = bits.from(); at < bits.to(); ) {
            if (startsWord(at, bits) && words.getLong((int) (at / 8)) == bit - 1) {
                at += Long.SIZE;
            } else if (get(string, at++, 1) == bit) {
                return at - 1;
            }
        }
        return -1;
    }

    private static boolean startsWord(long at, Span bits) {
        return at % 8 == 0 && bits.to() - at >= Long.SIZE;
    }
}
