package dev.thaw.packed;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import java.util.Arrays;

/**
 * A sorted set of integers in one array, each as wide as the widest needs.
 *
 * <pre>width (u32: 2, 4 or 8) | count (u32) | members, rising</pre>
 */
public final class IntSet {
    private static final int HEADER_SIZE = 8;

    private byte[] data;

    public IntSet() {
        this(allocate(2, 0));
    }

    private IntSet(byte[] data) {
        this.data = data;
    }

    /** Validates an intset that was read from a snapshot or a DUMP payload, and takes over its array. */
    public static IntSet adopt(byte[] data) {
        require(data.length >= HEADER_SIZE, "an intset lacks its header");
        IntSet set = new IntSet(data);
        int width = set.width();
        require(width == 2 || width == 4 || width == 8, "an intset has an unknown width");
        require(HEADER_SIZE + (long) width * set.size() == data.length, "an intset misstates its size");
        for (int i = 1; i < set.size(); i++) {
            require(set.get(i - 1) < set.get(i), "an intset is out of order or repeats a member");
        }
        return set;
    }

    /** An intset with a copy of what {@link #serialize} gave. */
    public static IntSet copyOfChecked(Bytes stored) {
        return new IntSet(stored.copy().toSharedArray());
    }

    /** The members in what {@link #serialize} gave. */
    public static int sizeOf(Bytes stored) {
        return (int) (stored.longAt(0) >>> Integer.SIZE);
    }

    public int size() {
        return LittleEndian.getInt(data, 4);
    }

    public long get(int index) {
        return LittleEndian.getSigned(data, offsetOf(index), width());
    }

    public boolean contains(long member) {
        return search(member) >= 0;
    }

    public boolean add(long member) {
        int found = search(member);
        if (found >= 0) {
            return false;
        }
        int width = Math.max(width(), member == (short) member ? 2 : member == (int) member ? 4 : 8);
        byte[] grown = allocate(width, size() + 1);
        int index = -found - 1;
        for (int i = 0; i <= size(); i++) {
            LittleEndian.put(grown, HEADER_SIZE + i * width, width, i == index ? member : get(i < index ? i : i - 1));
        }
        data = grown;
        return true;
    }

    public boolean remove(long member) {
        int index = search(member);
        if (index < 0) {
            return false;
        }
        byte[] shrunk = allocate(width(), size() - 1);
        System.arraycopy(data, HEADER_SIZE, shrunk, HEADER_SIZE, index * width());
        System.arraycopy(data, offsetOf(index + 1), shrunk, offsetOf(index), shrunk.length - offsetOf(index));
        data = shrunk;
        return true;
    }

    /** The form that a snapshot holds. */
    public Bytes serialize() {
        return Bytes.wrap(data);
    }

    /** Answers as {@link Arrays#binarySearch(long[], long)} does. */
    private int search(long member) {
        int low = 0;
        int high = size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            long found = get(middle);
            if (found == member) {
                return middle;
            } else if (found < member) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }

    private int width() {
        return LittleEndian.getInt(data, 0);
    }

    private int offsetOf(int index) {
        return HEADER_SIZE + index * width();
    }

    private static byte[] allocate(int width, int size) {
        byte[] data = new byte[HEADER_SIZE + width * size];
        LittleEndian.putInt(data, 0, width);
        LittleEndian.putInt(data, 4, size);
        return data;
    }
}
