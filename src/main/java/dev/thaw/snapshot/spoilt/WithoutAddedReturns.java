package dev.thaw.snapshot.spoilt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Turns each CRLF back into LF. */
final class WithoutAddedReturns extends PiecewiseInput {
    private final InputStream in;
    private final byte[] spoilt = new byte[PIECE_SIZE];
    private final byte[] restored = new byte[PIECE_SIZE + 1];
    private boolean afterReturn;

    WithoutAddedReturns(InputStream in) {
        this.in = in;
    }

    @Override
    Optional<ByteBuffer> nextPiece() throws IOException {
        int count = in.read(spoilt);
        if (count < 0) {
            boolean endedInReturn = afterReturn;
            afterReturn = false;
            return endedInReturn ? Optional.of(ByteBuffer.wrap(new byte[] {'\r'})) : Optional.empty();
        }
        int size = 0;
        for (int i = 0; i < count; i++) {
            if (afterReturn && spoilt[i] != '\n') {
                restored[size++] = '\r';
            }
            afterReturn = spoilt[i] == '\r';
            if (!afterReturn) {
                restored[size++] = spoilt[i];
            }
        }
        return Optional.of(ByteBuffer.wrap(restored, 0, size));
    }
}
