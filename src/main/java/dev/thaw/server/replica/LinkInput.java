package dev.thaw.server.replica;

import java.io.IOException;
import java.util.Optional;
import org.apache.pekko.util.ByteString;

/** The bytes that have come from a primary and have not yet been used, however the socket has split them. */
final class LinkInput {
    private static final int MAX_LINE = 1024;

    private final StringBuilder line = new StringBuilder();
    private ByteString unread = ByteString.emptyByteString();
    private long received;

    void add(ByteString bytes) {
        unread = unread.concat(bytes).compact();
        received += bytes.size();
    }

    /** How many bytes have been added in all. */
    long received() {
        return received;
    }

    /** Empty until a whole line has come. Skips the bare newlines that a primary sends as keep-alives. */
    Optional<String> nextLine() throws IOException {
        for (int i = 0; i < unread.size(); i++) {
            char next = (char) (unread.apply(i) & 0xFF);
            if (next == '\n' && !line.isEmpty()) {
                take(i + 1);
                String whole = line.toString();
                line.setLength(0);
                return Optional.of(whole);
            }
            if (next != '\n' && next != '\r' && line.append(next).length() == MAX_LINE) {
                throw new IOException("it does not answer as a Redis does");
            }
        }
        takeAll();
        return Optional.empty();
    }

    ByteString peek() {
        return unread;
    }

    /** Removes this many bytes, or all if there are fewer. */
    ByteString take(int count) {
        ByteString taken = unread.take(count);
        unread = unread.drop(count);
        return taken;
    }

    ByteString takeAll() {
        return take(unread.size());
    }
}
