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
    private static final int FEWEST_LINE_FEEDS = 16;

    private Diagnosis() {}

    /** The cause to report. The source is of no use afterwards. */
    static String causeOf(String fault, ByteSource source, ZeroTail tail, boolean isPlainFile) throws IOException {
        if (tail.length() >= SHORTEST_ZERO_TAIL) {
            return "it is zero-filled from offset %d to its end, as a crash or an unfinished copy leaves a file"
                    .formatted(tail.start());
        }
        if (!isPlainFile) {
            return fault;
        }
        Sample rest = Sample.of(source);
        if (rest.lacksOnlyCrlf()) {
            return fault + ", most likely because its CRLF line ends were converted to LF, which cannot be undone";
        }
        return rest.hasOnlyCrlf() ? fault + ", perhaps because its LF line ends were converted to CRLF" : fault;
    }

    /** Counts of the line feeds that follow the fault, and of each byte that comes after a carriage return there. */
    private static final class Sample {
        private final int[] afterReturn = new int[256];
        private int lineFeeds;

        static Sample of(ByteSource source) throws IOException {
            Sample sample = new Sample();
            int previous = '\r'; // The reader may have stopped inside a CRLF.
            for (long seen = 0; seen < SAMPLE_SIZE && source.peek() >= 0; ) {
                Bytes buffered = source.buffered();
                for (int i = 0; i < buffered.length(); i++) {
                    int next = buffered.at(i);
                    sample.afterReturn[next] += previous == '\r' ? 1 : 0;
                    sample.lineFeeds += next == '\n' ? 1 : 0;
                    previous = next;
                }
                seen += source.skip(buffered.length());
            }
            return sample;
        }

        /** Only much binary data can show this. CR CR LF becomes CRLF, so a few pairs outlive the conversion. */
        boolean lacksOnlyCrlf() {
            int rarestOther = IntStream.range(0, 256)
                    .filter(next -> next != '\n')
                    .map(next -> afterReturn[next])
                    .min()
                    .orElseThrow();
            return rarestOther >= FEWEST_OF_EACH_PAIR && afterReturn['\n'] <= rarestOther / (2 * FEWEST_OF_EACH_PAIR);
        }

        boolean hasOnlyCrlf() {
            return lineFeeds >= FEWEST_LINE_FEEDS && afterReturn['\n'] == lineFeeds;
        }
    }
}
