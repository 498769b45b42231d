package dev.thaw.command;

import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Metadata;
import dev.thaw.resp.Request;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A whole server but for its sockets, files and threads: it is told what happens, and fills the clients' outboxes. */
public final class Engine {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final long LOAD_PATIENCE = Duration.ofMillis(1500).toNanos();
    private static final long EXPIRY_SLICE = Duration.ofMillis(1).toNanos();
    private static final int FLUSH_THRESHOLD = 64 * 1024;
    private static final String PROTECTED_MODE_REFUSAL =
            "DENIED Redis is running in protected mode, so this Thaw server"
                    + " takes clients from its own machine only. If the network can be trusted, start it with"
                    + " --protected-mode no.";

    private final ServerState server;
    private final Clients clients;
    private final Dispatcher dispatcher;

    // The clients whose next request must wait for the load, with the time at which each runs out of patience.
    private final Map<Client, Long> waiting = new LinkedHashMap<>();
    private @Nullable KeyspaceLoad load;
    private boolean failed;

    public Engine(Settings settings, CommandTable commands, Time time) {
        this.server = new ServerState(settings, commands, time);
        this.clients = server.clients();
        this.dispatcher = new Dispatcher(server);
    }

    /** Records the port that the server got. */
    public void listeningOn(int port) {
        server.settings().set(Directives.PORT, String.valueOf(port));
    }

    public void connect(Connection connection) {
        Client client = clients.add(connection, server.keyspace().database(0));
        if (failed) {
            clients.end(client, Connection.State.CLOSE);
        } else if (server.settings().get(Directives.PROTECTED_MODE)
                && !connection.remote().getAddress().isLoopbackAddress()) {
            server.statistics().count(Counter.REJECTED_CONNECTIONS);
            client.writer().error(PROTECTED_MODE_REFUSAL);
            client.closeAfterReply();
            clients.flush(client);
        }
    }

    /** Runs what can run of these requests and keeps the rest. The caller looks in the outbox afterwards. */
    public void receive(Connection connection, List<Request> requests, int byteCount) {
        server.statistics().add(Counter.TOTAL_NET_INPUT_BYTES, byteCount);
        Client client = clients.of(connection);
        if (client != null) {
            client.backlog().addAll(requests);
            serve(client);
        }
    }

    /** No more requests will come. Those already sent are answered, and then the connection is closed. */
    public void endOfInput(Connection connection, Optional<String> protocolError) {
        Client client = clients.of(connection);
        if (client != null) {
            client.backlog().end(protocolError);
            serve(client);
        }
    }

    public void disconnect(Connection connection) {
        Client client = clients.of(connection);
        if (client != null) {
            waiting.remove(client);
            clients.end(client, Connection.State.ABORT);
        }
    }

    /** Does a slice of what the passing of time calls for. Returns false if more is due already. */
    public boolean tick() {
        long start = server.time().nanos();
        resumeWaiting();
        server.keyspace().readClock();
        return server.keyspace().expireDue(() -> server.time().nanos() - start < EXPIRY_SLICE);
    }

    /** From now until the load ends, commands that need data wait for it. */
    public void beginLoad() {
        server.keyspace().readClock();
        load = new KeyspaceLoad(server.keyspace().now());
        server.setLoadStatus(new LoadStatus(true, server.time().nanos(), 0, 0, 0, 0));
    }

    /** The load under way, unless it has been aborted. */
    public Optional<KeyspaceLoad> load() {
        return Optional.ofNullable(load);
    }

    public void reportLoadProgress(long bytesRead, long totalBytes) {
        server.setLoadStatus(new LoadStatus(true, server.loadStatus().startedAt(), bytesRead, totalBytes, 0, 0));
    }

    public KeyspaceLoad commitLoad(Metadata metadata) {
        KeyspaceLoad loaded = load().orElseThrow();
        load = null;
        int configured = server.keyspace().databaseCount();
        server.keyspace().commit(loaded);
        if (server.keyspace().databaseCount() > configured) {
            LOG.warn(
                    "The snapshot uses more than {} databases, so there are now {}.",
                    configured,
                    server.keyspace().databaseCount());
        }
        server.settings()
                .set(Directives.DATABASES, String.valueOf(server.keyspace().databaseCount()));
        server.scripts().load(metadata);
        server.setLoadStatus(new LoadStatus(false, 0, 0, 0, loaded.keys(), loaded.expired()));
        resumeWaiting();
        return loaded;
    }

    /** Half a data set is never served: every client, now and later, is disconnected with no reply. */
    public void abortLoad() {
        load = null;
        failed = true;
        waiting.clear();
        clients.all().forEach(client -> clients.end(client, Connection.State.CLOSE));
    }

    private void resumeWaiting() {
        for (Client client : List.copyOf(waiting.keySet())) {
            serve(client);
            client.connection().wakeUp();
        }
    }

    private void serve(Client client) {
        if (runBacklog(client)) {
            waiting.remove(client);
            if (client.backlog().hasEnded() && !client.isClosing()) {
                client.backlog().protocolError().ifPresent(client.writer()::error);
                client.closeAfterReply();
            }
        }
        clients.flush(client);
    }

    /** Returns false if a request is left waiting. */
    private boolean runBacklog(Client client) {
        Backlog backlog = client.backlog();
        for (Request request = backlog.peek(); request != null && !client.isClosing(); request = backlog.peek()) {
            Command command = server.commands().find(request.words());
            if (command != null && mustWait(client, command)) {
                return false;
            }
            backlog.removeFirst();
            dispatcher.dispatch(client, command, request);
            if (client.writer().size() > FLUSH_THRESHOLD) {
                clients.flush(client);
            }
        }
        return true;
    }

    private boolean mustWait(Client client, Command command) {
        if (!server.loadStatus().loading() || command.has(Flag.LOADING)) {
            return false;
        }
        long now = server.time().nanos();
        return now - waiting.computeIfAbsent(client, unused -> now + LOAD_PATIENCE) < 0;
    }
}
