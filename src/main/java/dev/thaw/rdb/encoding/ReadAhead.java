package dev.thaw.rdb.encoding;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads, decompresses and checksums a long input on a thread of its own, a few chunks ahead of whoever parses it. An
 * input that fits in one chunk costs no thread.
 */
public final class ReadAhead extends BulkInputStream {
    // Larger than the buffer of a ByteSource, whose offset therefore lies in the current chunk or the one before.
    private static final int CHUNK_SIZE = 128 * 1024;
    private static final int CHUNKS_AHEAD = 8;

    /** A piece of the input. One that is not full is the last, and may be so because of a failure. */
    private static final class Chunk {
        final byte[] bytes = new byte[CHUNK_SIZE];
        int length;
        long offset;
        long checksumBefore;

        @Nullable
        Throwable failure;
    }

    private final InputStream in;
    private final BlockingQueue<Chunk> filled = new LinkedBlockingQueue<>();
    private final BlockingQueue<Chunk> spent = new LinkedBlockingQueue<>();
    private final Thread thread = new Thread(this::run, "thaw-read-ahead");
    private @Nullable Chunk previous;
    private Chunk current;
    private int position;

    // These belong to whichever thread is filling chunks.
    private long offset;
    private long checksum;

    public ReadAhead(InputStream in) {
        this.in = in;
        this.current = fill(new Chunk());
        if (current.length == CHUNK_SIZE) {
            Stream.generate(Chunk::new).limit(CHUNKS_AHEAD).forEach(spent::add);
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public int read(byte[] target, int at, int length) throws IOException {
        if (position == CHUNK_SIZE) {
            advance();
        }
        if (position == current.length) {
            return atEnd();
        }
        int count = Math.min(length, current.length - position);
        System.arraycopy(current.bytes, position, target, at, count);
        position += count;
        return count;
    }

    /** The checksum of all that precedes an offset which has lately been read. */
    public long checksumUpTo(long end) {
        Chunk chunk = end >= current.offset ? current : requireNonNull(previous);
        return Crc64.update(chunk.checksumBefore, chunk.bytes, 0, (int) (end - chunk.offset));
    }

    /** Stops the thread, and leaves the input open. */
    @Override
    public void close() {
        thread.interrupt();
    }

    private void advance() throws IOException {
        Optional.ofNullable(previous).ifPresent(spent::add);
        previous = current;
        position = 0;
        try {
            current = filled.take();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the read was interrupted");
        }
    }

    private int atEnd() throws IOException {
        if (current.failure instanceof IOException failure) {
            throw failure;
        }
        if (current.failure instanceof RuntimeException failure) {
            throw failure;
        }
        if (current.failure instanceof Error failure) {
            throw failure;
        }
        return -1;
    }

    private void run() {
        try {
            Chunk chunk;
            do {
                chunk = fill(spent.take());
                filled.add(chunk);
            } while (chunk.length == CHUNK_SIZE);
        } catch (InterruptedException closed) {
            // The stream was closed, so nobody wants the rest of the input.
        }
    }

    private Chunk fill(Chunk chunk) {
        chunk.length = 0;
        try {
            for (int count = 0; count >= 0 && chunk.length < CHUNK_SIZE; ) {
                count = in.read(chunk.bytes, chunk.length, CHUNK_SIZE - chunk.length);
                chunk.length += Math.max(0, count);
            }
        } catch (IOException | RuntimeException | Error failure) {
            chunk.failure = failure;
        }
        chunk.offset = offset;
        chunk.checksumBefore = checksum;
        offset += chunk.length;
        checksum = Crc64.update(checksum, chunk.bytes, 0, chunk.length);
        return chunk;
    }
}
