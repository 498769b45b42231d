package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.Flag;
import dev.thaw.inplace.SnapshotIndex;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Metadata;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The life of a load. At most one is under way, and whatever names another id is ignored.
 *
 * <pre>
 * begin --> filling fresh tables --commit--> replaying any AOF --> served
 *                 |--abort--> the earlier data is served on, or if there is none every client is turned away
 *                 '--another begin--> forgotten
 * </pre>
 */
public final class Loads {
    private static final Logger LOG = LoggerFactory.getLogger(Loads.class);
    private static final long PATIENCE = Duration.ofMillis(1500).toNanos();

    private record Current(LoadId id, KeyspaceLoad keys, Optional<BackgroundLoad> background) {}

    private final ServerState server;
    // When each client that waits for the load runs out of patience.
    private final Map<Client, Long> patience = new WeakHashMap<>();
    private @Nullable Current current;
    private boolean hasServed;

    Loads(ServerState server) {
        this.server = server;
    }

    /** From now until the load ends, commands that need data wait for it. */
    public void begin(LoadId id) {
        server.keyspace().readClock();
        current =
                new Current(id, server.keyspace().newLoad(!server.persistence().replaysAof()), Optional.empty());
        server.setLoadStatus(new LoadStatus(true, server.time().nanos(), 0, 0, 0, 0));
    }

    /**
     * The present data is served meanwhile. Keys that have expired are kept, since it is for the primary to delete
     * them.
     */
    public void begin(LoadId id, BackgroundLoad purpose) {
        if (!server.loadStatus().loading()) {
            server.keyspace().readClock();
            current = new Current(id, server.keyspace().newLoad(false), Optional.of(purpose));
        }
    }

    /** Where the keys of a load go, unless it is no longer wanted. */
    public Optional<KeyspaceLoad> find(LoadId id) {
        return withId(id)
                .filter(load -> load.background.map(BackgroundLoad::isWanted).orElse(true))
                .map(Current::keys);
    }

    /** Why the keys that a load has so far can never be served, if so. */
    public Optional<String> objectionTo(LoadId id) {
        int db = find(id).map(KeyspaceLoad::lastDatabase).orElse(0);
        return Optional.of(db)
                .filter(other -> other > 0 && server.cluster().isPresent())
                .map(other -> "A cluster has only database 0, but the data has keys in database " + other
                        + "; convert it first, with --db 0 to leave them out or --map-db " + other
                        + ":0 to keep them.");
    }

    public void addStored(LoadId id, SnapshotIndex keys) {
        find(id).orElseThrow().addStored(keys, server.memory().heapCapacity());
    }

    /** Throws {@link NoRoomException} if the heap has no room for more of the load. */
    public void reportProgress(LoadId id, long bytesRead, long totalBytes) {
        withId(id).ifPresent(load -> {
            server.memory().reserveForLoad(load.keys.memoryUsage());
            if (load.background.isEmpty()) {
                server.setLoadStatus(
                        new LoadStatus(true, server.loadStatus().startedAt(), bytesRead, totalBytes, 0, 0));
            }
        });
    }

    /**
     * Puts a load that {@link #find} still gives in the place of the data. If this throws, the load must be aborted.
     */
    public void commit(LoadId id, Metadata metadata) {
        Current load = withId(id).orElseThrow();
        long keys = load.keys.keys();
        long expired = load.keys.expired();
        int configured = server.keyspace().databaseCount();
        server.scriptThread().abandon();
        server.events().effects().forward(() -> {
            server.adopt(load.keys, metadata);
            load.background.ifPresent(purpose -> purpose.adopted(metadata));
            server.persistence().start(metadata, () -> end(keys, expired));
        });
        current = null;
        if (server.keyspace().databaseCount() > configured) {
            LOG.warn(
                    "The snapshot uses more than {} databases, so there are now {}.",
                    configured,
                    server.keyspace().databaseCount());
        }
    }

    /**
     * Half a data set is never served. With no earlier data to go back to, every client, now and later, is disconnected
     * with no reply.
     */
    public void abort(LoadId id) {
        if (withId(id).isEmpty()) {
            return;
        }
        current = null;
        if (hasServed) {
            end(0, 0);
        } else {
            server.clients().disconnectAll();
        }
    }

    /** Whether a command is to wait for the load a while longer, before it is told LOADING. */
    boolean holdsBack(Client client, Command command) {
        if (!server.loadStatus().loading() || command.has(Flag.LOADING)) {
            return false;
        }
        long now = server.time().nanos();
        return now - patience.computeIfAbsent(client, unused -> now + PATIENCE) < 0;
    }

    private Optional<Current> withId(LoadId id) {
        return Optional.ofNullable(current).filter(load -> load.id.equals(id));
    }

    private void end(long keys, long expired) {
        hasServed = true;
        server.setLoadStatus(new LoadStatus(false, 0, 0, 0, keys, expired));
        patience.clear();
        server.clients().resumePostponed();
    }
}
