package dev.thaw.command.client;

import dev.thaw.command.stats.Counter;
import dev.thaw.command.stats.Statistics;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.nio.ByteBuffer;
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

    /** The most that one client may have waiting, as unread replies or as requests that cannot run yet. */
    private static final long MAX_BUFFERED =
            Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 4);

    private final Map<Connection, Client> byConnection = new HashMap<>();
    private final Map<Long, Client> byId = new LinkedHashMap<>();
    private final Set<Client> postponed = new LinkedHashSet<>();
    private final Queue<Client> toResume = new ArrayDeque<>();
    private final Set<Client> toFlush = new LinkedHashSet<>();
    private final List<Consumer<ReplyWriter>> heldMessages = new ArrayList<>();
    private final Pause pause = new Pause();
    private final ReplyGate gate = new ReplyGate();
    private final Statistics statistics;
    private final Consumer<Client> onEnd;
    private @Nullable Client current;
    private int replyStart;
    private long lastId;
    private boolean turnedAway;

    public Clients(Statistics statistics, Consumer<Client> onEnd) {
        this.statistics = statistics;
        this.onEnd = onEnd;
    }

    /** Oldest first. */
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

    public ReplyGate gate() {
        return gate;
    }

    public Client add(Connection connection, Database db, long nanos) {
        Client client = new Client(++lastId, connection, db, nanos);
        byConnection.put(connection, client);
        byId.put(client.id(), client);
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
            heldMessages.forEach(message -> message.accept(client.writer()));
            heldMessages.clear();
        }
    }

    /** Sends a message that was not asked for. During the client's own turn it waits, so as not to split a reply. */
    public void push(Client client, Consumer<ReplyWriter> message) {
        if (client == current) {
            heldMessages.add(message);
        } else if (!client.isClosing()) {
            message.accept(client.writer());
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

    /** Lets a client go on with its backlog, once the one being served is done. */
    public void resume(Client client) {
        toResume.add(client);
        toFlush.add(client);
    }

    public @Nullable Client nextToResume() {
        return toResume.poll();
    }

    /** Flushes the clients that were written to while others were being served. */
    public void flushPending() {
        if (!toFlush.isEmpty()) {
            for (Client client : toFlush) {
                flush(client);
                client.connection().wakeUp();
            }
            toFlush.clear();
        }
    }

    /** Moves what has been written for a client to its outbox, and ends the connection if that is due. */
    public void flush(Client client) {
        Connection connection = client.connection();
        // In the middle of its turn, as under a suspended script, a client may have half a reply.
        if (connection.state() != Connection.State.OPEN || client == current) {
            return;
        }
        // One reply may be of any size; the limit is for those that pile up behind it.
        if (connection.unsentBytes() > MAX_BUFFERED
                || client.backlog().weight() + client.transaction().weight() > MAX_BUFFERED) {
            LOG.warn(
                    "Closing client {}, which has over {} MB of requests or replies waiting.",
                    client.id(),
                    MAX_BUFFERED >> 20);
            statistics.count(Counter.CLIENT_OUTPUT_BUFFER_LIMIT_DISCONNECTIONS);
            end(client, Connection.State.ABORT);
            return;
        }
        if (client.writer().size() > 0) {
            statistics.add(Counter.TOTAL_NET_OUTPUT_BYTES, client.writer().size());
            ByteBuffer bytes = client.writer().drain();
            gate.pass(connection, () -> connection.add(bytes));
        }
        if (client.isClosing()) {
            end(client, Connection.State.CLOSE);
        }
    }

    /** Ends a connection without waiting for the client to read. The current client gets its reply first. */
    public void kill(Client client) {
        if (client == current) {
            client.closeAfterReply();
        } else {
            end(client, client.connection().hasOutput() ? Connection.State.ABORT : Connection.State.CLOSE);
        }
    }

    /** Closes every connection, now and from now on. */
    public void turnAllAway() {
        turnedAway = true;
        for (Client client : all()) {
            client.closeAfterReply();
            flush(client);
        }
    }

    public boolean areTurnedAway() {
        return turnedAway;
    }

    public void end(Client client, Connection.State how) {
        client.closeAfterReply();
        byConnection.remove(client.connection());
        byId.remove(client.id());
        postponed.remove(client);
        onEnd.accept(client);
        if (how == Connection.State.CLOSE) {
            gate.pass(client.connection(), () -> client.connection().end(how));
        } else {
            client.connection().end(how);
        }
    }
}
