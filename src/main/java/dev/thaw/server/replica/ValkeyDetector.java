package dev.thaw.server.replica;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.apache.pekko.util.ByteString;

/**
 * Tells from one attempt to sync whether the next should send {@code REPLCONF version}. Without it, Valkey writes the
 * RDB format of 7.2 and hangs up at a hash field that expires; with it, a strict primary of another kind hangs up.
 */
final class ValkeyDetector {
    // Format: magic and version (9 bytes) | 0xFA | 10 | "valkey-ver", which is the first aux field that Valkey writes.
    private static final String FIELD = "valkey-ver";
    private static final int HEAD = 11 + FIELD.length();

    private String head = "";
    private boolean isLikely;

    boolean isLikely() {
        return isLikely;
    }

    /** A Valkey that cannot write its snapshot may hang up before the first byte, so until one comes it may be Valkey. */
    void noteFullSync() {
        head = "";
        isLikely = true;
    }

    void noteSnapshot(ByteString piece) {
        if (head.length() < HEAD && !piece.isEmpty()) {
            head += piece.take(HEAD - head.length()).decodeString(ISO_8859_1);
            isLikely = head.endsWith(FIELD);
        }
    }

    /** The guess is given up as the version is sent, since a primary may refuse that by hanging up. */
    void noteVersionSent() {
        isLikely = false;
    }

    void noteVersionAccepted() {
        isLikely = true;
    }
}
