package dev.thaw.snapshot.spoilt;

import dev.thaw.rdb.encoding.BulkInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A stream whose bytes are made a piece at a time. */
abstract class PiecewiseInput extends BulkInputStream {
    static final int PIECE_SIZE = 1 << 16;

    private ByteBuffer piece = ByteBuffer.allocate(0);

    /** The next piece, which may have no bytes, or empty at the end. The one before is no longer in use. */
    abstract Optional<ByteBuffer> nextPiece() throws IOException;

    @Override
    public final int read(byte[] target, int offset, int length) throws IOException {
        while (!piece.hasRemaining()) {
            Optional<ByteBuffer> next = nextPiece();
            if (next.isEmpty()) {
                return -1;
            }
            piece = next.get();
        }
        int count = Math.min(length, piece.remaining());
        piece.get(target, offset, count);
        return count;
    }
}
