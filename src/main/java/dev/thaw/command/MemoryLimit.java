package dev.thaw.command;

import dev.thaw.config.Directives;

/** Whether the heap holds more than maxmemory. Only a full collection can tell, so that is asked for sparingly. */
final class MemoryLimit {
    // Collections made here take at most one part in this many of the server's time.
    private static final int REST_FACTOR = 20;

    private final ServerState server;
    private long liveBytes;
    private long nextMeasurement;

    MemoryLimit(ServerState server) {
        this.server = server;
        this.nextMeasurement = server.time().nanos();
    }

    boolean isExceeded() {
        long limit = server.settings().get(Directives.MAXMEMORY);
        if (limit == 0 || server.statistics().usedMemory() <= limit) {
            return false;
        }
        long start = server.time().nanos();
        if (start - nextMeasurement >= 0) {
            System.gc();
            liveBytes = server.statistics().usedMemory();
            nextMeasurement = start + REST_FACTOR * (server.time().nanos() - start);
        }
        return liveBytes > limit;
    }
}
