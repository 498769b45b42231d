package dev.thaw.rdb.encoding;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Buffered input that knows its offset, can record what is read, and asks a budget for every array that it returns. */
public final class ByteSource {
    /** Sees the bytes that have been read or skipped, in order. */
    public interface Tap {
        void pass(byte[] bytes, int from, int length);
    }

    public static final long UNKNOWN_SIZE = Long.MAX_VALUE;

    private static final int BUFFER_SIZE = 1 << 16;
    // An allowance, in bytes, for the objects that a reader is likely to make around each array.
    private static final int OVERHEAD_OF_ARRAY = 64;
    private static final int GROWTH_FACTOR = 8;
    static final String CUT_SHORT = "the data ends too soon";

    private final InputStream in;
    private final long size;
    private final MemoryBudget budget;
    private final byte[] buffer;
    private int position;
    private int limit;
    private long bufferOffset;

    private int recorded;
    private @Nullable Chunks recording;
    private @Nullable Tap tap;

    public ByteSource(InputStream in, long size) {
        this(in, size, MemoryBudget.UNLIMITED);
    }

    public ByteSource(InputStream in, long size, MemoryBudget budget) {
        this(in, size, budget, BUFFER_SIZE);
    }

    public ByteSource(InputStream in, long size, MemoryBudget budget, int bufferSize) {
        this.budget = budget;
        this.in = in;
        this.size = size;
        this.buffer = new byte[(int) Math.min(bufferSize, Math.max(size, Long.BYTES))];
    }

    public MemoryBudget budget() {
        return budget;
    }

    public long offset() {
        return bufferOffset + position;
    }

    /** The most that can still be read. */
    public long remaining() {
        return size - offset();
    }

    /** The next byte without taking it, or -1 at the end. */
    public int peek() throws IOException {
        return position < limit || fill(1) ? buffer[position] & 0xFF : -1;
    }

    /** Up to this many of the next bytes, without taking them. They are good until the next read. */
    public Bytes peek(int count) throws IOException {
        if (limit - position < count) {
            fill(Math.min(count, buffer.length));
        }
        return Bytes.wrap(buffer, position, Math.min(count, limit - position));
    }

    /** Whether the buffer holds bytes that are yet to be read. */
    public boolean hasBuffered() {
        return position < limit;
    }

    /** The unread bytes in the buffer, good until the next read. */
    public Bytes buffered() {
        return Bytes.wrap(buffer, position, limit - position);
    }

    /** Passes over up to this many bytes, and returns how many there were. */
    public long skip(long count) throws IOException {
        if (count >= 0 && count <= limit - position) {
            position += (int) count;
            return count;
        }
        long left = count;
        while (left > 0 && peek() >= 0) {
            int step = (int) Math.min(left, limit - position);
            position += step;
            left -= step;
        }
        return count - left;
    }

    /**
     * Goes to another offset, and ends any tap or recording. Returns false if the offset lies outside the buffer, and
     * then the caller must move the stream there too.
     */
    public boolean seek(long offset) {
        boolean isBuffered = offset >= bufferOffset && offset < bufferOffset + limit;
        if (!isBuffered) {
            bufferOffset = offset;
            limit = 0;
        }
        position = (int) (offset - bufferOffset);
        recorded = position;
        recording = null;
        tap = null;
        return isBuffered;
    }

    /** Shows the present tap all that has been read, and gives what follows to another. */
    public void setTap(@Nullable Tap next) {
        record();
        tap = next;
    }

    public void startRecording() {
        record();
        recording = new Chunks(budget);
    }

    /** All that has been read since {@link #startRecording()}. */
    public Bytes stopRecording() {
        record();
        Bytes all = Bytes.wrap(requireNonNull(recording).join());
        recording = null;
        return all;
    }

    public int readByte() throws IOException {
        require(position < limit || fill(1), CUT_SHORT);
        return buffer[position++] & 0xFF;
    }

    public long readLittleEndian(int width) throws IOException {
        require(limit - position >= width || fill(width), CUT_SHORT);
        position += width;
        return LittleEndian.getUnsigned(buffer, position - width, width);
    }

    public byte[] readBytes(int length) throws IOException {
        if (length <= limit - position) {
            budget.reserve(length + OVERHEAD_OF_ARRAY);
            position += length;
            return Arrays.copyOfRange(buffer, position - length, position);
        }
        if (length > remaining()) {
            throw new MalformedDataException(CUT_SHORT + " for a string of " + length + " bytes");
        }
        byte[] bytes = new byte[0];
        for (int filled = 0; filled < length; ) {
            require(position < limit || fill(1), CUT_SHORT);
            if (filled == bytes.length) {
                int capacity = size == UNKNOWN_SIZE ? earnedCapacity(length, filled) : length;
                budget.reserve(capacity);
                bytes = Arrays.copyOf(bytes, capacity);
            }
            int count = Math.min(limit - position, bytes.length - filled);
            System.arraycopy(buffer, position, bytes, filled, count);
            position += count;
            filled += count;
        }
        return bytes;
    }

    /**
     * How large an array to allocate for a declared length that cannot be checked against the size of the input. It
     * grows only as the bytes arrive, in steps that are counted down from the length, so that the last copy is of a
     * small part of it.
     */
    private static int earnedCapacity(int length, int arrived) {
        int capacity = length;
        while (capacity > BUFFER_SIZE && capacity / GROWTH_FACTOR > arrived) {
            capacity /= GROWTH_FACTOR;
        }
        return capacity;
    }

    /** Reads until the buffer holds some number of bytes, and tells whether the input had them. */
    private boolean fill(int wanted) throws IOException {
        record();
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        bufferOffset += position;
        limit -= position;
        position = 0;
        recorded = 0;
        while (limit < wanted) {
            int count = in.read(buffer, limit, buffer.length - limit);
            if (count < 0) {
                return false;
            }
            limit += count;
        }
        return true;
    }

    private void record() {

        if (recording != null && position > recorded) {
            recording.add(Bytes.copyOf(buffer, recorded, position - recorded));
        }
        if (tap != null) {
            tap.pass(buffer, recorded, position - recorded);
        }
        recorded = position;
    }
}
