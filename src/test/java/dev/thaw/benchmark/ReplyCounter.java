package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;

/** Counts the RESP2 replies on one connection without keeping them. An error or a nil fails the run, as it would flatter the rate. */
final class ReplyCounter {
    private byte type;
    private int number;
    private int bytesToSkip;
    private int valuesMissing = 1;

    /** How many replies end within these bytes, which may begin and end anywhere in one. */
    int count(ByteBuffer bytes) {
        int replies = 0;
        int at = bytes.position();
        while (at < bytes.limit()) {
            if (bytesToSkip > 0) {
                int skipped = Math.min(bytesToSkip, bytes.limit() - at);
                at += skipped;
                bytesToSkip -= skipped;
                replies += bytesToSkip == 0 ? endValue() : 0;
                continue;
            }
            byte next = bytes.get(at++);
            if (next == '-' && (type == 0 || type == '$' || type == '*')) {
                throw failure(bytes.position(at));
            } else if (type == 0) {
                type = next;
            } else if (next == '\n') {
                replies += endLine();
            } else if (next != '\r') {
                number = number * 10 + next - '0';
            }
        }
        return replies;
    }

    private int endLine() {
        if (type == '$') {
            bytesToSkip = number + 2;
        } else if (type == '*') {
            valuesMissing += number;
        }
        type = 0;
        number = 0;
        return bytesToSkip > 0 ? 0 : endValue();
    }

    private int endValue() {
        if (--valuesMissing > 0) {
            return 0;
        }
        valuesMissing = 1;
        return 1;
    }

    private IllegalStateException failure(ByteBuffer rest) {
        String reply = type == 0
                ? "-" + ISO_8859_1.decode(rest).toString().lines().findFirst().orElse("")
                : "nil";
        return new IllegalStateException("The server replied " + reply);
    }
}
