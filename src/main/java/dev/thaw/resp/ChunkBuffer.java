package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.memory.MemoryBudget;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Bytes on their way out, in chunks of a bounded size, so that a large reply needs no large array and is never copied
 * to grow. Only the last chunk is ever written to; the others may be shared.
 */
final class ChunkBuffer {
    // With its array's header, a chunk just fits a power of two.
    private static final int CHUNK_SIZE = 128 * 1024 - 32;
    private static final int MAX_IDLE_CAPACITY = 16 * 1024;
    private static final byte[] NOTHING = {};

    private final MemoryBudget budget;
    private final ArrayList<ByteBuffer> sealed = new ArrayList<>();
    private long sealedBytes;
    private byte[] tail = NOTHING;
    private int tailLength;
    // The size up to which the budget need not be asked.
    private long granted;

    ChunkBuffer(MemoryBudget budget) {
        this.budget = budget;
    }

    long size() {
        return sealedBytes + tailLength;
    }

    void grant(long bytes) {
        granted = size() + bytes;
    }

    /** Makes room for a few bytes, which {@link #put} and {@link #putNumber} then add with no check. */
    void ensure(int count) {
        if (count <= tail.length - tailLength) {
            return;
        }
        boolean startsChunk = tailLength + count > CHUNK_SIZE;
        int capacity = startsChunk ? CHUNK_SIZE : Math.min(CHUNK_SIZE, Math.max(tailLength + count, 2 * tail.length));
        if (capacity > MAX_IDLE_CAPACITY && size() + count > granted) {
            budget.reserve(capacity);
        }
        byte[] next = startsChunk ? new byte[capacity] : Arrays.copyOf(tail, capacity);
        if (startsChunk) {
            seal();
        }
        tail = next;
    }

    void put(int value) {
        tail[tailLength++] = (byte) value;
    }

    void putNumber(long number) {
        tailLength = Integers.write(number, tail, tailLength);
    }

    /** Copies bytes in, and leaves room for two more. */
    void write(Bytes bytes) {
        if (bytes.length() > CHUNK_SIZE - 2 - tailLength) {
            writeAcrossChunks(bytes);
            ensure(2);
        } else {
            ensure(bytes.length() + 2);
            copy(bytes);
        }
    }

    /** Takes bytes that will never change as a chunk of their own. */
    void share(ByteBuffer chunk) {
        seal();
        sealed.add(chunk);
        sealedBytes += chunk.remaining();
    }

    /** Adds all that is here to another buffer, copying only the last chunk. */
    void copyTo(ChunkBuffer target) {
        for (int i = 0; i < sealed.size(); i++) {
            target.share(sealed.get(i).duplicate());
        }
        target.write(Bytes.wrap(tail, 0, tailLength));
    }

    void truncate(long size) {
        while (size < sealedBytes) {
            ByteBuffer last = sealed.remove(sealed.size() - 1);
            sealedBytes -= last.remaining();
            if (size > sealedBytes) {
                sealed.add(last.slice(last.position(), (int) (size - sealedBytes)));
                sealedBytes = size;
            }
        }
        tailLength = (int) (size - sealedBytes);
        granted = 0;
        if (tailLength == 0 && tail.length > MAX_IDLE_CAPACITY) {
            tail = NOTHING;
        }
    }

    void drainTo(Consumer<ByteBuffer> target) {
        if (sealed.isEmpty()) {
            if (tailLength > 0) {
                target.accept(takeTail());
            }
        } else {
            seal();
            List<ByteBuffer> chunks = List.copyOf(sealed);
            truncate(0);
            sealed.trimToSize();
            chunks.forEach(target);
        }
        granted = 0;
    }

    private void writeAcrossChunks(Bytes bytes) {
        if (size() + bytes.length() > granted) {
            budget.reserve(bytes.length());
            grant(bytes.length() + 2L);
        }
        for (int from = 0; from < bytes.length(); ) {
            int count =
                    Math.min(bytes.length() - from, tailLength == CHUNK_SIZE ? CHUNK_SIZE : CHUNK_SIZE - tailLength);
            ensure(count);
            copy(bytes.slice(from, from + count));
            from += count;
        }
    }

    private void copy(Bytes bytes) {
        bytes.copyTo(tail, tailLength);
        tailLength += bytes.length();
    }

    private void seal() {
        if (tailLength > 0) {
            sealed.ensureCapacity(sealed.size() + 1);
            ByteBuffer chunk = takeTail();
            sealed.add(chunk);
            sealedBytes += chunk.remaining();
        }
    }

    /** A small array is kept for the next bytes, and a large one is handed over unless most of it would be wasted. */
    private ByteBuffer takeTail() {
        boolean isLarge = tail.length > MAX_IDLE_CAPACITY;
        ByteBuffer chunk = isLarge && tailLength >= tail.length / 2
                ? ByteBuffer.wrap(tail, 0, tailLength)
                : ByteBuffer.wrap(Arrays.copyOf(tail, tailLength));
        tail = isLarge ? NOTHING : tail;
        tailLength = 0;
        return chunk;
    }
}
