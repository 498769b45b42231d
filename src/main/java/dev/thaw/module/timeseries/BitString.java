package dev.thaw.module.timeseries;

import dev.thaw.packed.MalformedDataException;

/** The bits of a compressed chunk. The string, and each number in it, runs from the lowest bit up. */
final class BitString {
    private final byte[] bytes;
    private final long length;
    private long position;

    BitString(byte[] bytes, long length) {
        this.bytes = bytes;
        this.length = length;
    }

    long position() {
        return position;
    }

    boolean hasRoomFor(int width) {
        return width <= length - position;
    }

    /** Reads an unsigned number of up to 64 bits. */
    long read(int width) {
        MalformedDataException.require(hasRoomFor(width), "a chunk ends before its last sample");
        long number = 0;
        for (int done = 0; done < width; ) {
            int offset = (int) (position & 7);
            int part = Math.min(width - done, 8 - offset);
            number |= ((long) ((bytes[(int) (position >>> 3)] >> offset) & ((1 << part) - 1))) << done;
            done += part;
            position += part;
        }
        return number;
    }

    /** Writes the low bits of a number, where there are only zeros so far. */
    void write(long number, int width) {
        for (int done = 0; done < width; ) {
            int offset = (int) (position & 7);
            int part = Math.min(width - done, 8 - offset);
            int index = (int) (position >>> 3);
            bytes[index] = (byte) (bytes[index] | (((number >>> done) & ((1L << part) - 1)) << offset));
            done += part;
            position += part;
        }
    }
}
