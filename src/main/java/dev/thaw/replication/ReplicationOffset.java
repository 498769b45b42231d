package dev.thaw.replication;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A point in a replication stream. Two servers at the same position hold the same data.
 *
 * @param id names a history of writes
 * @param offset how many bytes of it have gone by
 */
public record ReplicationOffset(String id, long offset) {
    /** An id as Redis makes them: forty hexadecimal digits. */
    public static String randomId() {
        byte[] id = new byte[20];
        ThreadLocalRandom.current().nextBytes(id);
        return HexFormat.of().formatHex(id);
    }
}
