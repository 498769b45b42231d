package dev.thaw.snapshot.spoilt;

import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/**
 * That some bytes are one or more snapshots as they were written. No parsing is needed: the checksum of a whole
 * snapshot, its own stored checksum included, is zero.
 *
 * @param length how many bytes are proved
 * @param textAfter how many follow them, all of which are text, such as a last message or line end
 */
record Proof(long length, long textAfter) {
    private static final int MOST_TEXT_AFTER = 1024;

    static Optional<Proof> of(InputStream in) throws IOException {
        byte[] buffer = new byte[PiecewiseInput.PIECE_SIZE];
        long checksum = 0;
        long lastEight = 0;
        long offset = 0;
        long proved = 0;
        StringBuilder after = new StringBuilder();
        for (int count = in.read(buffer); count >= 0; offset += count, count = in.read(buffer)) {
            int summed = 0;
            for (int i = 0; i < count; i++) {
                boolean couldEnd = (lastEight & 0xFF) == Opcodes.END;
                lastEight = (lastEight >>> Byte.SIZE) | ((long) buffer[i] << (Long.SIZE - Byte.SIZE));
                if (proved > 0 && after.length() <= MOST_TEXT_AFTER) {
                    after.append((char) (buffer[i] & 0xFF));
                }
                if (couldEnd && lastEight != 0) {
                    checksum = Crc64.update(checksum, buffer, summed, i + 1);
                    summed = i + 1;
                    if (checksum == 0) {
                        proved = offset + summed;
                        after.setLength(0);
                    }
                }
            }
            checksum = Crc64.update(checksum, buffer, summed, count);
        }
        return proved > 0 && isMereText(after.toString())
                ? Optional.of(new Proof(proved, after.length()))
                : Optional.empty();
    }

    /** An AOF's commands and the start of another snapshot are data, which must not be left out. */
    private static boolean isMereText(String after) {
        return after.length() <= MOST_TEXT_AFTER && after.matches("(?![*#]|REDIS|VALKEY)[\t\r\n -~]*");
    }
}
