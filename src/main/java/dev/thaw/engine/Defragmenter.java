package dev.thaw.engine;

import dev.thaw.keyspace.Keyspace;
import java.util.function.BooleanSupplier;

/** Decides when the keys of sparse pages are worth moving together, so that the pages can be let go. */
final class Defragmenter {
    // Free cells are left alone while they are less than one part in so many of the data.
    private static final int TOLERATED_IN_BACKGROUND = 8;
    private static final int TOLERATED_WHEN_SHORT = 64;
    private static final long MIN_WORTHWHILE_BYTES = 256 * 1024;

    private final ServerState server;
    // The free bytes that were left when no page could be freed. It is no use trying again before there are more.
    private long immovableBytes;

    Defragmenter(ServerState server) {
        this.server = server;
    }

    /** Works in the background for a while. Returns false if there is more to do. */
    boolean advance(BooleanSupplier hasTime) {
        // A key that moves during a snapshot must be written first, however large it is.
        return !isWorthwhile(TOLERATED_IN_BACKGROUND) || server.persistence().isSnapshotting() || run(hasTime);
    }

    /** Frees one page for a server that is short of memory. Returns false if that is impossible or not worthwhile. */
    boolean step() {
        return isWorthwhile(TOLERATED_WHEN_SHORT) && !run(() -> false);
    }

    private boolean run(BooleanSupplier hasTime) {
        boolean finished = server.keyspace().defragment(hasTime);
        immovableBytes = finished ? server.keyspace().fragmentation() : immovableBytes;
        return finished;
    }

    private boolean isWorthwhile(int tolerated) {
        Keyspace keyspace = server.keyspace();
        immovableBytes = Math.min(immovableBytes, keyspace.fragmentation());
        return keyspace.fragmentation() - immovableBytes
                > Math.max(MIN_WORTHWHILE_BYTES, keyspace.memoryUsage() / tolerated);
    }
}
