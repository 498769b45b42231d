package dev.thaw.command;

import dev.thaw.command.stats.Heap;
import dev.thaw.config.Directives;
import java.time.Duration;

/** Keeps the data within maxmemory, and within the heap. */
final class MemoryLimit {
    private static final long SLICE = Duration.ofMillis(2).toNanos();
    private static final long HEAP_LIMIT = Runtime.getRuntime().maxMemory() / 4 * 3;
    private static final int WRITES_PER_LOOK_AT_HEAP = 1024;

    // Collections made here take at most one part in this many of the server's time.
    private static final int REST_FACTOR = 20;

    private final ServerState server;
    private boolean cannotEvict;
    private int writes;

    // What the last full collection found.
    private long liveBytes;
    private long dataBytes;
    private long nextCollection = System.nanoTime();

    MemoryLimit(ServerState server) {
        this.server = server;
    }

    /** Evicts for a short while, and never inside a command. Returns false if there is more to do. */
    boolean evict() {
        cannotEvict = false;
        if (!isOverMaxmemory()) {
            return true;
        }
        long start = server.time().nanos();
        if (!server.mayRemoveKeys(start)) {
            cannotEvict = true;
            return true;
        }
        while (isOverMaxmemory() && !cannotEvict && server.time().nanos() - start < SLICE) {
            cannotEvict = !server.keyspace()
                    .evictOne(
                            server.settings().get(Directives.MAXMEMORY_POLICY),
                            server.settings().get(Directives.MAXMEMORY_SAMPLES));
            server.events().effects().endUnit();
        }
        return cannotEvict || !isOverMaxmemory();
    }

    void checkRoom() {
        if (cannotEvict) {
            throw CommandException.withCode("OOM", "command not allowed when used memory > 'maxmemory'.");
        }
        if (isHeapShort()) {
            throw CommandException.withCode(
                    "OOM",
                    "command not allowed when the heap is nearly full; delete keys, or raise -Xmx in JAVA_OPTS.");
        }
    }

    private boolean isOverMaxmemory() {
        long limit = server.settings().get(Directives.MAXMEMORY);
        return limit > 0 && server.usedMemory() > limit;
    }

    /** Only a full collection can tell. Between them, the heap is taken to grow and shrink with the data. */
    private boolean isHeapShort() {
        long data = server.usedMemory();
        boolean surelyFits =
                liveBytes + 2 * Math.max(0, data - dataBytes) <= HEAP_LIMIT && writes++ % WRITES_PER_LOOK_AT_HEAP != 0;
        if (surelyFits || Heap.used() <= HEAP_LIMIT) {
            return false;
        }
        long start = System.nanoTime();
        if (start - nextCollection >= 0) {
            System.gc();
            liveBytes = Heap.used();
            dataBytes = data;
            nextCollection = start + REST_FACTOR * (System.nanoTime() - start);
        }
        return liveBytes + data - dataBytes > HEAP_LIMIT;
    }
}
