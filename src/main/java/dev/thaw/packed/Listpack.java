package dev.thaw.packed;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.bytes.LittleEndian;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A sequence of strings and integers in one array. An entry is named by its position, which runs from {@link #first()}
 * up to {@link #end()} and stays good until an earlier entry changes.
 *
 * <pre>total bytes (u32) | count (u16, 65535 if more) | entries | FF</pre>
 */
public final class Listpack {
    private static final int HEADER_SIZE = 6;
    private static final int UNKNOWN_COUNT = 65_535;
    private static final byte TERMINATOR = (byte) 0xFF;

    // The array has room for the header and the terminator, but they are not kept up to date.
    private byte[] data;
    private int end;
    private int size;

    public Listpack() {
        this(new byte[HEADER_SIZE + 1], HEADER_SIZE, 0);
    }

    private Listpack(byte[] data, int end, int size) {
        this.data = data;
        this.end = end;
        this.size = size;
    }

    /** Validates every entry of a listpack that was read from a snapshot or a DUMP payload, and takes over its array. */
    public static Listpack adopt(byte[] data) {
        return adopt(data, data.length);
    }

    /** As {@link #adopt(byte[])}, for a listpack at the start of a longer array. */
    public static Listpack adopt(byte[] data, int length) {
        int end = length - 1;
        require(end >= HEADER_SIZE && LittleEndian.getInt(data, 0) == length, "a listpack misstates its size");
        require(data[end] == TERMINATOR, "a listpack lacks its end mark");
        int size = 0;
        boolean anyNarrow = false;
        for (int at = HEADER_SIZE; at < end; size++) {
            int plainSize = ListpackEntry.sizeByTag(data[at]);
            if (plainSize > 0 && plainSize <= end - at && data[at + plainSize - 1] == plainSize - 1) {
                at += plainSize;
                continue;
            }
            int next = endOfCheckedEntry(data, at, end);
            anyNarrow |= next - at != ListpackEntry.withBackLength(ListpackEntry.bodySize(data, at));
            at = next;
        }
        long declared = LittleEndian.getUnsigned(data, 4, 2);
        require(declared == size || declared == UNKNOWN_COUNT, "a listpack misstates its number of entries");
        return anyNarrow ? rewrite(data, end) : new Listpack(data, end, size);
    }

    /** A listpack with a copy of what {@link #asStored} gave, which has under 65,535 entries. */
    public static Listpack copyOfChecked(Bytes stored) {
        return new Listpack(stored.copy().toSharedArray(), stored.length() - 1, sizeOf(stored));
    }

    /** The entries in what {@link #asStored} gave, if they are under 65,535. */
    public static int sizeOf(Bytes stored) {
        return stored.at(4) | (stored.at(5) << 8);
    }

    private static int endOfCheckedEntry(byte[] data, int at, int end) {
        int tag = data[at] & 0xFF;
        require(tag <= ListpackEntry.WIDEST_INTEGER, "a listpack entry has an unknown encoding");
        int room = end - at - ListpackEntry.headSize(tag);
        require(
                room > 0 && Integer.compareUnsigned(ListpackEntry.stringLength(data, at), room) < 0,
                "a listpack entry runs past the end");
        int bodySize = ListpackEntry.bodySize(data, at);
        int backLengthAt = at + bodySize;
        int width = ListpackEntry.backLengthSize(bodySize);
        // For three entry sizes the back-length opens with a zero byte, which some servers leave out.
        if (ListpackEntry.isAtBoundary(bodySize) && data[backLengthAt] != 0) {
            width--;
        }
        require(width <= end - backLengthAt, "a listpack entry runs past the end");
        for (int i = 0; i < width; i++) {
            require(
                    data[backLengthAt + i] == ListpackEntry.backLengthByte(bodySize, width, i),
                    "a listpack entry has a wrong back-length");
        }
        return backLengthAt + width;
    }

    private static Listpack rewrite(byte[] data, int end) {
        Listpack listpack = new Listpack();
        for (int at = HEADER_SIZE; at < end; at = endOfCheckedEntry(data, at, end)) {
            listpack.add(ListpackEntry.view(data, at));
        }
        return listpack;
    }

    public int size() {
        return size;
    }

    public int byteSize() {
        return end + 1;
    }

    public long memoryUsage() {
        return 40L + data.length;
    }

    public int first() {
        return HEADER_SIZE;
    }

    /** The position after the last entry. */
    public int end() {
        return end;
    }

    public int next(int position) {
        int size = ListpackEntry.sizeByTag(data[position]);
        return position + (size > 0 ? size : ListpackEntry.withBackLength(ListpackEntry.bodySize(data, position)));
    }

    public int previous(int position) {
        return ListpackEntry.startOfEntryBefore(data, position);
    }

    public int skip(int position, int entries) {
        int at = position;
        for (int i = 0; i < entries; i++) {
            at = next(at);
        }
        return at;
    }

    /** The position of the entry with this index; {@link #end()} for the index {@link #size()}. */
    public int positionOf(int index) {
        if (index <= size / 2) {
            return skip(first(), index);
        }
        int at = end;
        for (int i = size; i > index; i--) {
            at = previous(at);
        }
        return at;
    }

    /** A copy of the entry; an integer comes as its decimal text. */
    public Bytes get(int position) {
        return view(position).compact();
    }

    /** As {@link #get}, but good only until this listpack next changes. */
    public Bytes view(int position) {
        return ListpackEntry.view(data, position);
    }

    public boolean isInteger(int position) {
        return ListpackEntry.isInteger(data[position] & 0xFF);
    }

    public long getInteger(int position) {
        require(position < end && isInteger(position), "a listpack lacks a number where one belongs");
        return ListpackEntry.integer(data, position);
    }

    /** Searches every {@code stride}-th entry from the first. Returns the position, or -1. */
    public int find(Bytes wanted, int stride) {
        OptionalLong number = Integers.parse(wanted);
        for (int at = first(); at < end; at = skip(at, stride)) {
            boolean found = isInteger(at)
                    ? number.isPresent() && number.getAsLong() == ListpackEntry.integer(data, at)
                    : wanted.contentEquals(
                            data, at + ListpackEntry.headSize(data[at] & 0xFF), ListpackEntry.stringLength(data, at));
            if (found) {
                return at;
            }
        }
        return -1;
    }

    /** Among every {@code stride}-th entry from the first, the position of one that equals an earlier one, or -1. */
    public int findRepeat(int stride) {
        int[] seen = new int[Integer.highestOneBit(size / stride + 1) * 4];
        long seed = ThreadLocalRandom.current().nextLong();
        for (int at = first(); at < end; at = skip(at, stride)) {
            Bytes entry = view(at);
            int slot = entry.hash(seed) & (seen.length - 1);
            for (; seen[slot] != 0; slot = (slot + 1) & (seen.length - 1)) {
                if (view(seen[slot]).equals(entry)) {
                    return at;
                }
            }
            seen[slot] = at;
        }
        return -1;
    }

    public void forEach(Consumer<Bytes> action) {
        for (int at = first(); at < end; at = next(at)) {
            action.accept(get(at));
        }
    }

    public void forEachPair(BiConsumer<Bytes, Bytes> action) {
        for (int at = first(); at < end; at = skip(at, 2)) {
            action.accept(get(at), get(next(at)));
        }
    }

    public Listpack add(Bytes element) {
        insert(end, element);
        return this;
    }

    public Listpack add(long number) {
        splice(end, 0, number);
        return this;
    }

    public void insert(int position, Bytes element) {
        splice(position, 0, element);
    }

    public void set(int position, Bytes element) {
        splice(position, 1, element);
    }

    public void set(int position, long number) {
        splice(position, 1, number);
    }

    public void remove(int position, int entries) {
        int tail = skip(position, entries);
        int newEnd = position + (end - tail);
        byte[] kept = data.length > 256 && newEnd < data.length / 4 ? Arrays.copyOf(data, 2 * newEnd) : data;
        System.arraycopy(data, tail, kept, position, end - tail);
        data = kept;
        end = newEnd;
        size -= entries;
    }

    /** The most bytes that an element can take as an entry. */
    public static int maxSizeOf(Bytes element) {
        return ListpackEntry.sizeOf(element);
    }

    /** Grows the array now, so that a change of several entries cannot run out of memory half way. */
    public void ensureRoom(long bytes) {
        int newEnd = Math.toIntExact(end + bytes);
        if (newEnd >= data.length) {
            data = Arrays.copyOf(data, Math.max(newEnd + 1, data.length + data.length / 4 + 16));
        }
    }

    /** Moves the entries from a position onwards into a listpack of their own. */
    public Listpack splitAt(int position) {
        byte[] tail = Arrays.copyOfRange(data, position - HEADER_SIZE, end + 1);
        int moved = 0;
        for (int at = position; at < end; at = next(at)) {
            moved++;
        }
        end = position;
        size -= moved;
        return new Listpack(tail, tail.length - 1, moved);
    }

    public Listpack copy() {
        return new Listpack(Arrays.copyOf(data, byteSize()), end, size);
    }

    /** The form that a snapshot holds. */
    public Bytes serialize() {
        return copy().asStored();
    }

    /** As {@link #serialize()}, but good only until this listpack next changes. */
    public Bytes asStored() {
        LittleEndian.putInt(data, 0, byteSize());
        LittleEndian.put(data, 4, 2, Math.min(size, UNKNOWN_COUNT));
        data[end] = TERMINATOR;
        return Bytes.wrap(data, 0, byteSize());
    }

    /** The form that a snapshot holds, for a server that reads this kind of back-length. */
    public Bytes serialize(BackLength form) {
        if (form == BackLength.WIDE || !hasBoundaryEntry()) {
            return serialize();
        }
        Listpack narrow = new Listpack(new byte[byteSize()], HEADER_SIZE, size);
        for (int at = first(); at < end; at = next(at)) {
            int bodySize = ListpackEntry.bodySize(data, at);
            int width = ListpackEntry.backLengthSize(bodySize) - (ListpackEntry.isAtBoundary(bodySize) ? 1 : 0);
            System.arraycopy(data, at, narrow.data, narrow.end, bodySize);
            narrow.end += bodySize;
            for (int i = 0; i < width; i++) {
                narrow.data[narrow.end++] = ListpackEntry.backLengthByte(bodySize, width, i);
            }
        }
        return narrow.serialize();
    }

    /** Whether an entry has one of the sizes at which servers disagree on the {@link BackLength}. */
    public boolean hasBoundaryEntry() {
        for (int at = first(); end - at > ListpackEntry.FIRST_BOUNDARY; at = next(at)) {
            if (ListpackEntry.isAtBoundary(ListpackEntry.bodySize(data, at))) {
                return true;
            }
        }
        return false;
    }

    private void splice(int position, int replaced, Bytes element) {
        OptionalLong number = Integers.parse(element);
        if (number.isPresent()) {
            splice(position, replaced, number.getAsLong());
            return;
        }
        makeRoom(position, replaced, ListpackEntry.sizeOf(element));
        ListpackEntry.write(data, position, element);
        size++;
    }

    private void splice(int position, int replaced, long number) {
        makeRoom(position, replaced, ListpackEntry.sizeOf(number));
        ListpackEntry.write(data, position, number);
        size++;
    }

    /** Drops some entries and leaves a gap of the given size where they were. */
    private void makeRoom(int position, int dropped, int gap) {
        int tail = skip(position, dropped);
        int growth = gap - (tail - position);
        ensureRoom(growth);
        System.arraycopy(data, tail, data, position + gap, end - tail);
        end += growth;
        size -= dropped;
    }
}
