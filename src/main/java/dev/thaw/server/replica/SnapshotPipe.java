package dev.thaw.server.replica;

import dev.thaw.rdb.encoding.BulkInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Carries a snapshot from the link, which must not block, to the loader, which reads it as a blocking stream. The link
 * keeps it small by reading its socket only while the pipe {@link #hasRoom}.
 */
final class SnapshotPipe extends BulkInputStream {
    private static final int MAX_PIECES = 4;

    private sealed interface Item {}

    private record Piece(ByteBuffer bytes) implements Item {}

    private record End(@Nullable String failure) implements Item {}

    private final BlockingQueue<Item> items = new LinkedBlockingQueue<>();
    private final Runnable onRoom;
    private Item current = new Piece(ByteBuffer.allocate(0));

    /** {@code onRoom} is run on the reader's thread whenever it has taken a piece. */
    SnapshotPipe(Runnable onRoom) {
        this.onRoom = onRoom;
    }

    boolean hasRoom() {
        return items.size() < MAX_PIECES;
    }

    void add(ByteString bytes) {
        items.add(new Piece(bytes.asByteBuffer()));
    }

    void end() {
        items.add(new End(null));
    }

    /** The reader gets an {@link IOException} after what has been added, unless the pipe has already ended. */
    void fail(String reason) {
        items.add(new End(reason));
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) throws IOException {
        while (current instanceof Piece piece) {
            if (piece.bytes().hasRemaining()) {
                int count = Math.min(length, piece.bytes().remaining());
                piece.bytes().get(target, offset, count);
                return count;
            }
            current = next();
            onRoom.run();
        }
        if (current instanceof End end && end.failure() != null) {
            throw new IOException(end.failure());
        }
        return -1;
    }

    private Item next() throws InterruptedIOException {
        try {
            return items.take();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the read was interrupted");
        }
    }
}
