package dev.thaw.value;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.packed.MalformedDataException;

/**
 * The sizes up to which a collection stays in a listpack. They are Redis's defaults, so a small collection is listed in
 * the same order as by Redis.
 */
final class ListpackLimits {
    static final int MAX_MEMBERS = 128;
    static final int MAX_HASH_FIELDS = 512;
    static final int MAX_INTEGERS = 512;
    static final int MAX_LENGTH = 64;

    private static final int MAX_ENTRY_OVERHEAD = 3;

    private ListpackLimits() {}

    static boolean fits(Bytes element) {
        return element.length() <= MAX_LENGTH;
    }

    /** Whether a listpack from a snapshot is small enough to be used as it is. */
    static boolean canKeep(Listpack entries, int maxEntries) {
        return entries.size() <= maxEntries && entries.byteSize() <= maxEntries * (MAX_LENGTH + MAX_ENTRY_OVERHEAD);
    }

    /** Checks that a listpack from a snapshot is made of whole groups that each start with a different entry. */
    static void requireDistinct(Listpack entries, int groupSize) {
        require(entries.size() % groupSize == 0, "a listpack ends in the middle of a member");
        int repeat = entries.findRepeat(groupSize);
        if (repeat >= 0) {
            throw MalformedDataException.repeated(entries.get(repeat));
        }
    }
}
