package dev.thaw.family.data.support;

import dev.thaw.bytes.Bytes;

/** How long effects may be, and how many bytes they take in RESP. */
public final class EffectSize {
    /** An effect that grows with the data is cut into commands of at most so many elements. */
    public static final int MAX_ELEMENTS = 1024;

    // The most that goes around one word, and all that a command holds besides its names and elements.
    private static final long FRAME_BYTES = 14;
    private static final long COMMAND_BYTES = 160;

    private EffectSize() {}

    public static long ofWord(int length) {
        return FRAME_BYTES + length;
    }

    /** Of one command with these names in it, and no elements. */
    public static long ofCommand(Bytes... names) {
        long bytes = COMMAND_BYTES;
        for (Bytes name : names) {
            bytes += ofWord(name.length());
        }
        return bytes;
    }

    public static long commandsFor(long elements) {
        return (elements + MAX_ELEMENTS - 1) / MAX_ELEMENTS;
    }
}
