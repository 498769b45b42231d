package dev.thaw.snapshot.spoilt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Restores a small snapshot whose line ends were converted with no sign at its start. Nothing marks the line feeds that
 * lost a carriage return, so every choice of them is tried against the checksum.
 */
final class UnmarkedLineEnds {
    private static final int MOST_LINE_FEEDS = 12;
    private static final int TRAILER_SIZE = 1 + Long.BYTES;

    private UnmarkedLineEnds() {}

    static Optional<byte[]> restore(Bytes whole) {
        if (!hasWrongChecksum(whole)) {
            return Optional.empty();
        }
        if (whole.latin1().contains("\r\n")) {
            return Optional.of(whole.latin1().replace("\r\n", "\n").getBytes(ISO_8859_1))
                    .filter(UnmarkedLineEnds::isProved);
        }
        long lineFeeds = whole.latin1().chars().filter(c -> c == '\n').count();
        return IntStream.range(1, lineFeeds > MOST_LINE_FEEDS ? 0 : 1 << lineFeeds)
                .mapToObj(choice -> withReturns(whole, choice))
                .filter(UnmarkedLineEnds::isProved)
                .findFirst();
    }

    private static boolean isProved(byte[] snapshot) {
        return Crc64.update(0, snapshot, 0, snapshot.length) == 0;
    }

    private static boolean hasWrongChecksum(Bytes whole) {
        int size = whole.length();
        return size >= Header.SIZE + TRAILER_SIZE
                && whole.at(size - TRAILER_SIZE) == Opcodes.END
                && whole.longAt(size - Long.BYTES) != 0
                && !isProved(whole.toSharedArray())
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
