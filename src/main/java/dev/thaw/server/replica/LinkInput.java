package dev.thaw.server.replica;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.BulkInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/** What a primary sends, read in the three forms that follow each other: lines, a snapshot, and the stream. */
final class LinkInput {
    private static final int BUFFER_SIZE = 64 * 1024;
    private static final int MAX_LINE = 1024;

    private final InputStream in;
    private final byte[] buffer = new byte[BUFFER_SIZE];
    private final AtomicLong received = new AtomicLong();
    private int position;
    private int limit;

    LinkInput(InputStream in) {
        this.in = in;
    }

    /** May be asked on any thread. */
    long received() {
        return received.get();
    }

    /** Passes over the empty lines with which a primary shows that it is still there. */
    String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        while (line.length() < MAX_LINE) {
            require(1);
            char next = (char) (buffer[position++] & 0xFF);
            if (next == '\n' && !line.isEmpty()) {
                return line.toString();
            }
            if (next != '\n' && next != '\r') {
                line.append(next);
            }
        }
        throw new IOException("it does not answer as a Redis does");
    }

    /**
     * The snapshot that comes next. If the connection ends before it does, reading fails.
     *
     * <pre>$ length CRLF bytes      or      $EOF: mark (40) CRLF bytes mark</pre>
     */
    InputStream readSnapshot() throws IOException {
        String head = readLine();
        if (head.matches("\\$\\d{1,18}")) {
            return new Counted(Long.parseLong(head.substring(1)));
        }
        if (head.matches("(?s)\\$EOF:.{40}")) {
            return new Marked(head.substring(5).getBytes(ISO_8859_1));
        }
        throw new IOException("it sent " + Bytes.ofLatin1(head) + " in place of a snapshot");
    }

    Bytes readSome() throws IOException {
        require(1);
        Bytes chunk = Bytes.copyOf(buffer, position, limit - position);
        position = limit;
        return chunk;
    }

    private void require(int count) throws IOException {
        if (limit - position < count) {
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            limit -= position;
            position = 0;
        }
        while (limit - position < count) {
            int read = in.read(buffer, limit, buffer.length - limit);
            if (read < 0) {
                throw new EOFException("the primary closed the connection");
            }
            limit += read;
            received.addAndGet(read);
        }
    }

    private int take(byte[] target, int offset, int count) {
        System.arraycopy(buffer, position, target, offset, count);
        position += count;
        return count;
    }

    private final class Counted extends BulkInputStream {
        private long left;

        Counted(long length) {
            left = length;
        }

        @Override
        public synchronized int read(byte[] target, int offset, int length) throws IOException {
            if (left == 0) {
                return -1;
            }
            require(1);
            int count = (int) Math.min(left, Math.min(length, limit - position));
            left -= count;
            return take(target, offset, count);
        }
    }

    private final class Marked extends BulkInputStream {
        private final byte[] mark;
        private boolean ended;

        Marked(byte[] mark) {
            this.mark = mark;
        }

        @Override
        public synchronized int read(byte[] target, int offset, int length) throws IOException {
            if (ended) {
                return -1;
            }
            require(mark.length);
            if (isMarkAt(position)) {
                position += mark.length;
                ended = true;
                return -1;
            }
            int end = position;
            while (end - position < length && end + mark.length <= limit && !isMarkAt(end)) {
                end++;
            }
            return take(target, offset, end - position);
        }

        private boolean isMarkAt(int at) {
            return buffer[at] == mark[0] && Arrays.equals(buffer, at, at + mark.length, mark, 0, mark.length);
        }
    }
}
