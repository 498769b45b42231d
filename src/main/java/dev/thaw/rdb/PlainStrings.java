package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.value.Deadline;
import java.io.IOException;

/**
 * A short cut through the commonest records: uncompressed strings of under 16 KB that lie whole in the buffer. It makes
 * no objects and is small enough for the JIT to compile at once. Whatever else comes, it leaves to the usual reader.
 */
public final class PlainStrings {
    public interface Sink {
        /** Takes a key, whose bytes are good only until this returns. Returns whether it wants more. */
        boolean take(Bytes key, Bytes value, long deadline, long offset);
    }

    private static final int EXPIRY_SIZE = 1 + Long.BYTES;
    private static final int NOT_PLAIN = Integer.MAX_VALUE;

    private PlainStrings() {}

    static void pass(ByteSource source, Sink sink) throws IOException {
        Bytes buffered = source.buffered();
        int at = 0;
        for (boolean wanted = true; wanted && at + EXPIRY_SIZE < buffered.length(); ) {
            boolean expires = buffered.at(at) == Opcodes.EXPIRE_MILLIS;
            int typeAt = expires ? at + EXPIRY_SIZE : at;
            int valueAt = buffered.at(typeAt) == RdbType.STRING ? endOfString(buffered, typeAt + 1) : NOT_PLAIN;
            int end = endOfString(buffered, valueAt);
            // An aux field may belong to the key before it.
            if (end >= buffered.length() || buffered.at(end) == Opcodes.AUX_FIELD) {
                break;
            }
            wanted = sink.take(
                    content(buffered, typeAt + 1, valueAt),
                    content(buffered, valueAt, end),
                    expires ? buffered.longAt(at + 1) : Deadline.NONE,
                    source.offset() + typeAt);
            at = end;
        }
        source.skip(at);
    }

    private static int endOfString(Bytes buffered, int at) {
        if (at >= buffered.length() - 1 || buffered.at(at) >= 0x80) {
            return NOT_PLAIN;
        }
        int first = buffered.at(at);
        return first < 0x40 ? at + 1 + first : at + 2 + (((first & 0x3F) << 8) | buffered.at(at + 1));
    }

    private static Bytes content(Bytes buffered, int at, int end) {
        return buffered.slice(at + 1 + (buffered.at(at) >> 6), end);
    }
}
