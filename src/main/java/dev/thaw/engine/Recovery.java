package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.OpenKeys;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.memory.NoRoomException;
import dev.thaw.propagation.Effects;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Request;
import dev.thaw.scripting.ScriptException;
import dev.thaw.value.Deadline;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps memory, the AOF and the replicas alike after work has failed half-way. The keys that were open are propagated
 * as they now are. Where that cannot be done, the AOF gets a new base and the replicas a full sync.
 */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);
    private static final long REPORT_INTERVAL = Duration.ofSeconds(1).toNanos();

    private final ServerState server;
    private long nextReport = System.nanoTime();

    Recovery(ServerState server) {
        this.server = server;
    }

    /** Whether a failure is one by which a handler declines a request, and not a fault. */
    static boolean isRefusal(Throwable failure) {
        return failure instanceof CommandException
                || failure instanceof WrongTypeException
                || failure instanceof UnreadableKeyException
                || failure instanceof NoRoomException
                || failure instanceof ScriptException;
    }

    /**
     * Runs work that nothing else guards. If it fails, the client that it was for is cut off, since its replies may be
     * incomplete, and the server goes on.
     */
    void guard(@Nullable Client client, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error failure) {
            recover(client, failure);
        }
    }

    /** A refusal comes before any change, so it leaves something to repair only if changes were counted. */
    void afterFailedCommand(Command command, Throwable failure, boolean hasChanges) {
        if (isRefusal(failure) && !hasChanges) {
            server.keyspace().openKeys().close();
        } else if (command.has(Flag.WRITE) && command.keys().isEmpty()) {
            server.events().effects().markLost(); // Such a command changes whole databases, or the functions.
        } else {
            propagateOpenKeys();
        }
    }

    /** Ends a unit of effects, and returns whether there was anything in it. Must not be called inside a turn. */
    boolean propagate() {
        Effects effects = server.events().effects();
        if (!effects.areLost()) {
            return effects.endUnit();
        }
        LOG.error("Some changes could not be propagated, so the AOF is rewritten and replication starts afresh.");
        server.keyspace().openKeys().repair(state -> {});
        effects.startAfresh();
        server.replication().changeReplicationId();
        server.persistence().rewriteAofNow();
        return true;
    }

    /** Logs a fault. One that recurs must not fill the disk with stack traces. */
    void report(String work, Throwable failure) {
        if (System.nanoTime() - nextReport >= 0) {
            nextReport = System.nanoTime() + REPORT_INTERVAL;
            if (failure instanceof OutOfMemoryError) {
                // A collector that never moves large arrays can have the bytes free and still no place for one.
                LOG.warn("{} found no free block of memory large enough; raise -Xmx in JAVA_OPTS.", work);
            } else {
                LOG.error("{} failed unexpectedly; the server goes on.", work, failure);
            }
        }
    }

    /** As {@link #guard} does once its work has failed. */
    void recover(@Nullable Client client, Throwable failure) {
        report(client == null ? "Background work" : "Serving client " + client.id(), failure);
        if (client != null) {
            server.clients().abortSoon(client);
        }
        // A suspended script keeps its turn, at whose end the rest is done.
        if (!server.scriptThread().isSuspended()) {
            server.clients().abandonTurn();
            propagateOpenKeys();
            if (client != null && client.is(Client.Flag.PRIMARY)) {
                server.keyspace().setReplaying(false);
                server.replication().changeReplicationId();
            }
            propagate();
        }
        server.wakeUp();
    }

    private void propagateOpenKeys() {
        Effects effects = server.events().effects();
        try {
            server.keyspace().openKeys().repair(state -> {
                if (effects.isHeard()) {
                    effects.add(state.db(), commandFor(state));
                }
            });
        } catch (RuntimeException | Error failure) {
            effects.markLost();
        }
    }

    private List<Bytes> commandFor(OpenKeys.State state) {
        if (state.value().isEmpty()) {
            return Request.wordsOf("DEL", state.key());
        }
        Bytes payload = DumpEncoder.of(state.value().get(), server.memory());
        long deadline = state.deadline() == Deadline.NONE ? 0 : Math.max(1, state.deadline());
        return Request.wordsOf("RESTORE", state.key(), deadline, payload, "REPLACE", "ABSTTL");
    }
}
