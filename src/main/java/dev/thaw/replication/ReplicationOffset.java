package dev.thaw.replication;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A point in a replication stream. Two servers at the same position hold the same data.
 *
 * @param id the replication id, which names one sequence of writes
 * @param offset how many bytes of that stream come before this point
 */
public record ReplicationOffset(String id, long offset) {
    /** An id as Redis makes them: forty hexadecimal digits. */
    public static String randomId() {
        byte[] id = new byte[20];
        ThreadLocalRandom.current().nextBytes(id);
        return HexFormat.of().formatHex(id);
    }
}
