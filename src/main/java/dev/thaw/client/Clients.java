package dev.thaw.client;

import dev.thaw.config.Settings;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.Heap;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.RequestLimits;
import dev.thaw.resp.RespWriter;
import dev.thaw.stats.Counter;
import dev.thaw.stats.Statistics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connected clients, whose turn it is, and the way from their writers to their connections. */
public final class Clients {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);

    private static final String TOO_MUCH_UNREAD = "has more unread than client-output-buffer-limit";
    private static final long ENFORCEMENT_INTERVAL = Duration.ofMillis(500).toNanos();
    private final Map<Connection, Client> byConnection = new HashMap<>();
    private final Map<Long, Client> byId = new LinkedHashMap<>();
    private final Set<Client> postponed = new LinkedHashSet<>();
    private final Queue<Client> toResume = new ArrayDeque<>();
    private final Set<Client> toFlush = new LinkedHashSet<>();
    private final List<Consumer<ReplyWriter>> heldMessages = new ArrayList<>();
    private final ClientBuffers buffers = new ClientBuffers(this, byId.values());
    private final Pause pause = new Pause();
    private final ReplyGate gate = new ReplyGate();
    private final Settings settings;
    private final Statistics statistics;
    private final Heap heap;
    private final MemoryBudget outputBudget;
    private final Consumer<Client> onEnd;
    private @Nullable Client current;
    private long replyStart;
    private ClientLimits limits;
    private long enforcedAt;
    private long lastId;
    private boolean allDisconnected;

    public Clients(
            Settings settings, Statistics statistics, Heap heap, MemoryBudget outputBudget, Consumer<Client> onEnd) {
        this.heap = heap;
        this.outputBudget = outputBudget;
        this.settings = settings;
        this.limits = new ClientLimits(settings, heap);
        this.statistics = statistics;
        this.onEnd = onEnd;
    }

    /** The connected clients, oldest first. */
    public List<Client> all() {
        return List.copyOf(byId.values());
    }

    public int count() {
        return byId.size();
    }

    public @Nullable Client of(Connection connection) {
        return byConnection.get(connection);
    }

    public Optional<Client> withId(long id) {
        return Optional.ofNullable(byId.get(id));
    }

    public Pause pause() {
        return pause;
    }

    public ClientBuffers buffers() {
        return buffers;
    }

    public ReplyGate gate() {
        return gate;
    }

    public Client add(Connection connection, Database db, long nanos) {
        Client client =
                new Client(++lastId, connection, db, nanos, new RespWriter(bytes -> reserveOutput(connection, bytes)));
        byConnection.put(connection, client);
        byId.put(client.id(), client);
        enforcedAt = lastId == 1 ? nanos : enforcedAt;
        statistics.count(Counter.TOTAL_CONNECTIONS_RECEIVED);
        return client;
    }

    /** The client whose command is running. */
    public @Nullable Client current() {
        return current;
    }

    public void beginTurn(Client client) {
        current = client;
        replyStart = client.writer().size();
    }

    public void endTurn(Client client) {
        current = null;
        client.finishReply(replyStart);
        if (!heldMessages.isEmpty()) {
            heldMessages.forEach(message -> push(client, message));
            heldMessages.clear();
        }
    }

    /** Ends a turn that has failed. Its client cannot be told how much was done, and so is cut off. */
    public void abandonTurn() {
        if (current != null) {
            abortSoon(current);
        }
        current = null;
        heldMessages.clear();
    }

    /** Sends a message that was not asked for. During the client's own turn it waits, so as not to split a reply. */
    public void push(Client client, Consumer<ReplyWriter> message) {
        if (client == current) {
            heldMessages.add(message);
        } else if (!client.isClosing()) {
            try {
                message.accept(client.writer());
            } catch (NoRoomException refused) {
                evictClientSoon(
                        client,
                        Counter.CLIENT_OUTPUT_BUFFER_LIMIT_DISCONNECTIONS,
                        "is due a message for which there is no memory");
            } catch (RuntimeException | Error failure) {
                abortSoon(client);
                throw failure;
            }
            if (limits.hasTooMuchOutput(client)) {
                client.closeAfterReply();
            }
            toFlush.add(client);
        }
    }

    /** Sends bytes that are encoded already, over a link. */
    public void send(Client client, ByteBuffer bytes) {
        Connection connection = client.connection();
        if (connection.state() == Connection.State.OPEN) {
            statistics.add(Counter.TOTAL_NET_REPL_OUTPUT_BYTES, bytes.remaining());
            gate.pass(connection, () -> connection.add(bytes));
            toFlush.add(client);
        }
    }

    /** The client's next request must wait, for a load or a pause. */
    public void postpone(Client client) {
        postponed.add(client);
    }

    public int postponedCount() {
        return postponed.size();
    }

    public void resumePostponed() {
        postponed.forEach(this::resume);
        postponed.clear();
    }

    /** Lets a client go on with its pending requests, once the one being served is done. */
    public void resume(Client client) {
        toResume.add(client);
        toFlush.add(client);
    }

    /** Has a client's limits checked, and its stream woken, once the present work is done. */
    public void flushSoon(Client client) {
        toFlush.add(client);
    }

    public @Nullable Client nextToResume() {
        return toResume.poll();
    }

    /** Flushes the clients that were written to while others were being served. */
    public void flushPending() {
        while (!toFlush.isEmpty()) {
            List<Client> due = List.copyOf(toFlush);
            for (Client client : due) {
                flush(client);
                client.connection().wakeUp();
                toFlush.remove(client);
            }
        }
    }

    /** Moves what has been written for a client to its outbox, and ends the connection if that is due. */
    public void flush(Client client) {
        Connection connection = client.connection();
        // In the middle of its turn, as under a suspended script, a client may have half a reply.
        if (client == current) {
            return;
        }
        if (client.isAborted()) {
            end(client, Connection.State.ABORT);
        }
        if (connection.state() != Connection.State.OPEN) {
            return;
        }
        if (limits.hasTooMuchInput(client)) {
            evictClient(
                    client,
                    Counter.CLIENT_QUERY_BUFFER_LIMIT_DISCONNECTIONS,
                    "has sent more than client-query-buffer-limit");
            return;
        }
        if (limits.hasTooMuchOutput(client)) {
            evictClient(client, Counter.CLIENT_OUTPUT_BUFFER_LIMIT_DISCONNECTIONS, TOO_MUCH_UNREAD);
            return;
        }
        if (client.writer().size() > 0) {
            deliverReplies(client);
        }
        if (client.isClosing()) {
            end(client, Connection.State.CLOSE);
        }
        buffers.recount(client, limits.total());
    }

    private void deliverReplies(Client client) {
        Connection connection = client.connection();
        try {
            statistics.add(Counter.TOTAL_NET_OUTPUT_BYTES, client.writer().size());
            client.writer().drainTo(bytes -> gate.pass(connection, () -> connection.add(bytes)));
        } catch (RuntimeException | Error failure) {
            abortSoon(client);
            throw failure;
        }
    }

    private void reserveOutput(Connection connection, long bytes) {
        Client client = of(connection);
        if (client != null && client.bufferedBytes() + bytes > limits.replyLimit()) {
            throw NoRoomException.forWork();
        }
        outputBudget.reserve(bytes);
    }

    public void applySettings() {
        limits = new ClientLimits(settings, heap);
    }

    /** Tells a client's stream how to read on. */
    public void updateReadLimits(Client client, boolean awaitsLogin) {
        client.connection()
                .updateReadLimits(
                        awaitsLogin ? RequestLimits.BEFORE_LOGIN : limits.requests(),
                        client.pendingRequests().peek() != null);
    }

    /** Disconnects those who have been idle, or behind with their reading, for too long. */
    public void enforceLimits(long nanos) {
        if (nanos - enforcedAt >= ENFORCEMENT_INTERVAL) {
            enforcedAt = nanos;
            buffers.endLingering(nanos);
            buffers.recountAll();
            for (Client client : all()) {
                if (limits.hasLaggedTooLong(client, nanos)) {
                    evictClient(client, Counter.CLIENT_OUTPUT_BUFFER_LIMIT_DISCONNECTIONS, TOO_MUCH_UNREAD);
                } else if (limits.hasIdledTooLong(client, nanos)) {
                    kill(client);
                }
            }
        }
    }

    void evictClient(Client client, Counter reason, String offence) {
        evictClientSoon(client, reason, offence);
        end(client, Connection.State.ABORT);
    }

    private void evictClientSoon(Client client, Counter reason, String offence) {
        abortSoon(client);
        LOG.warn(
                "Closing client {} at {}, which {}.",
                client.id(),
                client.connection().remoteText(),
                offence);
        statistics.count(reason);
    }

    /** Runs nothing more for a client, and cuts it off unanswered once the present work is done. */
    public void abortSoon(Client client) {
        client.abort();
        toFlush.add(client);
    }

    /** Some writes cannot be made durable, so whoever has a reply that might acknowledge one is cut off unanswered. */
    public void abandonReplies() {
        gate.abandon();
        byId.values().stream()
                .filter(client -> client == current || client.writer().size() > 0)
                .forEach(this::abortSoon);
    }

    /** Ends a connection without waiting for the client to read. The current client gets its reply first. */
    public void kill(Client client) {
        if (client == current) {
            client.closeAfterReply();
        } else {
            end(client, client.connection().unsentBytes() > 0 ? Connection.State.ABORT : Connection.State.CLOSE);
        }
    }

    /** Closes every connection, now and from now on. */
    public void disconnectAll() {
        allDisconnected = true;
        for (Client client : all()) {
            client.closeAfterReply();
            flush(client);
        }
    }

    public boolean areAllDisconnected() {
        return allDisconnected;
    }

    public void end(Client client, Connection.State how) {
        client.closeAfterReply();
        byConnection.remove(client.connection());
        byId.remove(client.id());
        postponed.remove(client);
        onEnd.accept(client);
        if (how == Connection.State.CLOSE) {
            buffers.linger(client.connection(), enforcedAt);
            gate.pass(client.connection(), () -> client.connection().end(how));
        } else {
            if (client != current) {
                client.dropBuffers();
            }
            client.connection().end(how);
        }
    }
}
