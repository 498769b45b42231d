package dev.thaw.value;

import java.util.Arrays;

/** A list of arrays that grows and shrinks at its end a page at a time, so that no step allocates much. */
final class PagedEntries {
    private static final int PAGE_BITS = 12;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;
    private static final byte[][] NO_PAGE = {};

    // Only the first page may be short.
    private byte[][][] pages = {new byte[8][]};
    private int pageCount = 1;
    private int size;

    int size() {
        return size;
    }

    byte[] get(int index) {
        return pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)];
    }

    /** Replaces the entry at an index, and returns the old one. */
    byte[] set(int index, byte[] entry) {
        byte[] old = get(index);
        pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)] = entry;
        return old;
    }

    /** Allocates what the next {@link #add} needs. It must be called first, and the add then cannot fail. */
    void ensureRoomForOne() {
        if (size < PAGE_SIZE && size == pages[0].length) {
            pages[0] = Arrays.copyOf(pages[0], Math.min(PAGE_SIZE, size + size / 2));
        } else if (size >>> PAGE_BITS == pageCount) {
            if (pageCount == pages.length) {
                pages = Arrays.copyOf(pages, 2 * pageCount);
            }
            pages[pageCount] = new byte[PAGE_SIZE][];
            pageCount++;
        }
    }

    void add(byte[] entry) {
        set(size++, entry);
    }

    // Removes the last entry. One empty page stays, or a size that hovers at the edge of a page would allocate at every
    // step.
    byte[] removeLast() {
        byte[] last = get(--size);
        pages[size >>> PAGE_BITS][size & (PAGE_SIZE - 1)] = null;
        if (pageCount > (size >>> PAGE_BITS) + 2) {
            pages[--pageCount] = NO_PAGE;
        }
        return last;
    }
}
