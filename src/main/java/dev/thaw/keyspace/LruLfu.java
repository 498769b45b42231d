package dev.thaw.keyspace;

import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A key's 24 bits of LRU or LFU data. As in Redis, they wrap round, and mean nothing just after the policy changes.
 *
 * <pre>
 * recency:    the second of the last use
 * frequency:  the minute of the last use (16 bits) | a logarithmic counter (8 bits)
 * </pre>
 */
public record LruLfu(boolean countsFrequency, int logFactor, int decayMinutes) {
    public static final LruLfu RECENCY = new LruLfu(false, 0, 0);

    private static final int MASK = (1 << 24) - 1;
    private static final int FIRST_COUNT = 5;
    private static final int MAX_COUNT = 255;

    int initial(long now, long idleSeconds, OptionalInt frequency) {
        return countsFrequency
                ? counted(now, frequency.orElse(FIRST_COUNT))
                : (int) (now / 1000 - Math.min(idleSeconds, MASK / 2));
    }

    int afterUse(int access, long now) {
        if (!countsFrequency) {
            return (int) (now / 1000);
        }
        int count = frequency(access, now);
        boolean grows = count < MAX_COUNT
                && ThreadLocalRandom.current().nextDouble() * (Math.max(0.0, count - FIRST_COUNT) * logFactor + 1) < 1;
        return counted(now, grows ? count + 1 : count);
    }

    long idleSeconds(int access, long now) {
        return (now / 1000 - access) & MASK;
    }

    int frequency(int access, long now) {
        long minutes = (now / 60_000 - (access >> 8)) & 0xFFFF;
        return (int) Math.max(0, (access & MAX_COUNT) - (decayMinutes == 0 ? 0 : minutes / decayMinutes));
    }

    private static int counted(long now, int count) {
        return ((int) (now / 60_000) << 8) | count;
    }
}
