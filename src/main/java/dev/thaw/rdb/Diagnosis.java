package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.ZeroTail;
import java.io.IOException;
import java.util.stream.IntStream;

/** Looks behind the fault at which a reader stopped, for what happened to the file. */
final class Diagnosis {
    // More zeros than a cut can leave at the end of a number.
    private static final int SHORTEST_ZERO_TAIL = 1 + Long.BYTES;
    private static final int SAMPLE_SIZE = 16 << 20;
    private static final int FEWEST_OF_EACH_PAIR = 4;

    private Diagnosis() {}

    /** The cause to report. The source is of no use afterwards. */
    static String causeOf(String fault, ByteSource source, ZeroTail tail, boolean isPlainFile) throws IOException {
        if (tail.length() >= SHORTEST_ZERO_TAIL) {
            return "it is zero-filled from offset %d to its end, as a crash or an unfinished copy leaves a file"
                    .formatted(tail.start());
        }
        return isPlainFile && lacksOnlyCrlf(source)
                ? fault + ", most likely because its CRLF line ends were converted to LF, which cannot be undone"
                : fault;
    }

    /** Whether CR is often followed by every byte but LF, and hardly ever by that. Only much binary data can show this. */
    private static boolean lacksOnlyCrlf(ByteSource source) throws IOException {
        int[] afterReturn = new int[256];
        int previous = 0;
        for (long seen = 0; seen < SAMPLE_SIZE && source.peek() >= 0; ) {
            Bytes buffered = source.buffered();
            for (int i = 0; i < buffered.length(); i++) {
                afterReturn[buffered.at(i)] += previous == '\r' ? 1 : 0;
                previous = buffered.at(i);
            }
            seen += source.skip(buffered.length());
        }
        // CR CR LF becomes CRLF, so one pair in 256 outlives the conversion.
        int rarestOther = IntStream.range(0, 256)
                .filter(next -> next != '\n')
                .map(next -> afterReturn[next])
                .min()
                .orElseThrow();
        return rarestOther >= FEWEST_OF_EACH_PAIR && afterReturn['\n'] <= rarestOther / (2 * FEWEST_OF_EACH_PAIR);
    }
}
