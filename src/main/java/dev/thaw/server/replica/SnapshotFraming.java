package dev.thaw.server.replica;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.bytes.Bytes;
import java.io.IOException;
import java.util.Arrays;
import org.apache.pekko.util.ByteString;

/**
 * Finds where the snapshot of a full sync ends and the replication stream begins.
 *
 * <pre>$ length CRLF bytes      or, from a diskless primary,      $EOF: mark (40) CRLF bytes mark</pre>
 */
sealed interface SnapshotFraming {
    static SnapshotFraming of(String header) throws IOException {
        if (header.matches("\\$\\d{1,18}")) {
            return new Counted(Long.parseLong(header.substring(1)));
        }
        if (header.matches("(?s)\\$EOF:.{40}")) {
            return new Marked(header.substring(5).getBytes(ISO_8859_1));
        }
        throw new IOException("it sent " + Bytes.ofLatin1(header) + " in place of a snapshot");
    }

    /** Takes from the input the bytes that are sure to be the snapshot's. */
    ByteString take(LinkInput input);

    boolean isComplete();

    final class Counted implements SnapshotFraming {
        private long left;

        private Counted(long length) {
            left = length;
        }

        @Override
        public ByteString take(LinkInput input) {
            ByteString piece = input.take((int) Math.min(left, Integer.MAX_VALUE));
            left -= piece.size();
            return piece;
        }

        @Override
        public boolean isComplete() {
            return left == 0;
        }
    }

    final class Marked implements SnapshotFraming {
        private final byte[] mark;
        private boolean complete;

        private Marked(byte[] mark) {
            this.mark = mark;
        }

        /** The last bytes stay in the input while they could be the start of the mark. */
        @Override
        public ByteString take(LinkInput input) {
            byte[] bytes = input.peek().toArrayUnsafe();
            int end = 0;
            while (end + mark.length <= bytes.length && !isMarkAt(bytes, end)) {
                end++;
            }
            complete = end + mark.length <= bytes.length;
            return input.take(complete ? end + mark.length : end).take(end);
        }

        @Override
        public boolean isComplete() {
            return complete;
        }

        private boolean isMarkAt(byte[] bytes, int at) {
            return bytes[at] == mark[0] && Arrays.equals(bytes, at, at + mark.length, mark, 0, mark.length);
        }
    }
}
