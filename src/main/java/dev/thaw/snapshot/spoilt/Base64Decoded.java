package dev.thaw.snapshot.spoilt;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Optional;

/** Decodes base64, in lines or not. It reads on after padding, where the libraries' streams silently end. */
final class Base64Decoded extends PiecewiseInput {
    private static final int GROUP = 4;

    private final ByteSource in;
    private final byte[] digits = new byte[PIECE_SIZE];

    Base64Decoded(InputStream in) {
        this.in = new ByteSource(in, ByteSource.UNKNOWN_SIZE);
    }

    @Override
    Optional<ByteBuffer> nextPiece() throws IOException {
        int count = 0;
        while (count < PIECE_SIZE && in.peek() >= 0) {
            int next = in.readByte();
            if (next > ' ' || !Character.isWhitespace(next)) {
                digits[count++] = (byte) next;
                if (next == '=' && count % GROUP == 0) {
                    break;
                }
            }
        }
        try {
            return count == 0
                    ? Optional.empty()
                    : Optional.of(Base64.getDecoder().decode(ByteBuffer.wrap(digits, 0, count)));
        } catch (IllegalArgumentException notBase64) {
            throw new MalformedDataException("it is not base64 throughout");
        }
    }
}
