package dev.thaw.snapshot.spoilt;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Restores a small snapshot whose CRLFs became LFs. Nothing marks the line feeds that lost a carriage return, so every
 * choice of them is tried against the checksum.
 */
final class LostReturns {
    private static final int MOST_LINE_FEEDS = 12;
    private static final int TRAILER_SIZE = 1 + Long.BYTES;

    private LostReturns() {}

    static Optional<byte[]> restore(Bytes whole) {
        if (!hasWrongChecksum(whole) || whole.latin1().contains("\r\n")) {
            return Optional.empty();
        }
        long lineFeeds = whole.latin1().chars().filter(c -> c == '\n').count();
        return IntStream.range(1, lineFeeds > MOST_LINE_FEEDS ? 0 : 1 << lineFeeds)
                .mapToObj(choice -> withReturns(whole, choice))
                .filter(candidate -> Crc64.update(0, candidate, 0, candidate.length) == 0)
                .findFirst();
    }

    private static boolean hasWrongChecksum(Bytes whole) {
        int size = whole.length();
        return size >= Header.SIZE + TRAILER_SIZE
                && whole.at(size - TRAILER_SIZE) == Opcodes.END
                && whole.longAt(size - Long.BYTES) != 0
                && Crc64.update(0, whole.toSharedArray(), 0, size) != 0
                && Header.parse(whole).isPresent();
    }

    /** {@code choice} has a bit for each line feed. */
    private static byte[] withReturns(Bytes spoilt, int choice) {
        byte[] restored = new byte[spoilt.length() + MOST_LINE_FEEDS];
        int size = 0;
        int bits = choice;
        for (int i = 0; i < spoilt.length(); i++) {
            if (spoilt.at(i) == '\n') {
                if ((bits & 1) != 0) {
                    restored[size++] = '\r';
                }
                bits >>= 1;
            }
            restored[size++] = (byte) spoilt.at(i);
        }
        return Arrays.copyOf(restored, size);
    }
}
