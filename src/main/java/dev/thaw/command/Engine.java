package dev.thaw.command;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.client.Backlog;
import dev.thaw.command.client.Client;
import dev.thaw.command.client.Clients;
import dev.thaw.command.client.Connection;
import dev.thaw.command.client.Pause;
import dev.thaw.command.client.Transaction;
import dev.thaw.command.stats.Counter;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Metadata;
import dev.thaw.resp.Request;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A whole server but for its sockets, files and threads: it is told what happens, and fills the clients' outboxes. */
public final class Engine {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final long LOAD_PATIENCE = Duration.ofMillis(1500).toNanos();
    private static final long SLICE = Duration.ofMillis(1).toNanos();
    private static final int FLUSH_THRESHOLD = 64 * 1024;
    private static final int MIN_PREFETCHED = 4;
    private static final int MAX_PREFETCHED = 2048;
    private static final String PROTECTED_MODE_REFUSAL =
            "DENIED Redis is running in protected mode, so this Thaw server"
                    + " takes clients from its own machine only. Give it a password with --requirepass or, if the network can be"
                    + " trusted, start it with --protected-mode no.";

    private final ServerState server;
    private final Clients clients;
    private final Dispatcher dispatcher;
    private final ScriptThread thread;
    private final Runnable wakeUp;

    // When each client that waits for the load runs out of patience.
    private final Map<Client, Long> patience = new WeakHashMap<>();
    private @Nullable KeyspaceLoad load;
    private @Nullable BackgroundLoad background;
    private boolean hasServed;

    // The client whose backlog is on the script thread, while that is suspended.
    private @Nullable Client owner;

    public Engine(Settings settings, CommandTable commands, Time time, Host host) {
        this.server = new ServerState(settings, commands, time, host);
        this.clients = server.clients();
        this.dispatcher = server.dispatcher();
        this.thread = server.scriptThread();
        this.wakeUp = host.wakeUp();
    }

    /** Records the port that the server got. */
    public void listeningOn(int port) {
        server.settings().set(Directives.PORT, String.valueOf(port));
    }

    public void connect(Connection connection) {
        Client client = clients.add(
                connection, server.keyspace().database(0), server.time().nanos());
        server.guard().greet(client);
        clients.steerInput(client, server.guard().awaitsLogin(client));
        if (clients.areTurnedAway()) {
            clients.end(client, Connection.State.CLOSE);
        } else if (clients.count() > server.settings().get(NetworkDirectives.MAXCLIENTS)
                || server.memory().isCritical()) {
            reject(client, "ERR max number of clients reached");
        } else if (server.settings().get(Directives.PROTECTED_MODE)
                && server.guard().users().defaultUser().needsNoPassword()
                && !connection.remote().getAddress().isLoopbackAddress()) {
            reject(client, PROTECTED_MODE_REFUSAL);
        }
    }

    /** Runs what can run of these requests and keeps the rest. The caller looks in the outbox afterwards. */
    public void receive(Connection connection, List<Request> requests, int byteCount) {
        server.statistics().add(Counter.TOTAL_NET_INPUT_BYTES, byteCount);
        Client client = clients.of(connection);
        if (client != null) {
            if (client.isLink()) {
                client.noteActivity(server.time().nanos()); // A bare newline is a sign of life too.
            }
            if (requests.size() >= MIN_PREFETCHED && requests.size() <= MAX_PREFETCHED) {
                prefetch(client.db(), requests);
            }
            client.backlog().addAll(requests);
            long sent = server.statistics().get(Counter.TOTAL_NET_OUTPUT_BYTES);
            serve(client);
            settle();
            server.memory()
                    .noteTraffic(
                            byteCount + Math.max(0, server.statistics().get(Counter.TOTAL_NET_OUTPUT_BYTES) - sent));
        }
    }

    /** No more requests will come. Those already sent are answered, and then the connection is closed. */
    public void endOfInput(Connection connection, Optional<String> protocolError) {
        Client client = clients.of(connection);
        if (client != null) {
            client.backlog().end(protocolError);
            serve(client);
            settle();
        }
    }

    public void disconnect(Connection connection) {
        Client client = clients.of(connection);
        if (client != null) {
            clients.end(client, Connection.State.ABORT);
        }
    }

    /** Does a slice of what the passing of time calls for. Returns false if more is due already. */
    public boolean tick() {
        if (thread.isSuspended()) {
            return resumeScript();
        }
        long start = server.time().nanos();
        server.keyspace().readClock();
        server.statistics().sampleRates(start);
        boolean caughtUp = !server.expiresActively()
                || !server.mayRemoveKeys(start)
                || server.keyspace().expireDue(() -> server.time().nanos() - start < SLICE);
        server.events().effects().endUnit();
        caughtUp &= server.memory().tick();
        server.statistics().peakMemory(server.usedMemory());
        clients.police(start);
        long saveStart = server.time().nanos();
        caughtUp &= server.persistence().tick(() -> server.time().nanos() - saveStart < SLICE);
        if (!server.loadStatus().loading() && !clients.areTurnedAway()) {
            server.replication().tick();
        }
        server.events().blocked().timeOut(start);
        server.events().blocked().serveReady();
        clients.resumePostponed();
        settle();
        return caughtUp;
    }

    /** From now until the load ends, commands that need data wait for it. */
    public void beginLoad() {
        server.keyspace().readClock();
        background = null;
        load = server.keyspace().newLoad(!server.persistence().replaysLog());
        server.setLoadStatus(new LoadStatus(true, server.time().nanos(), 0, 0, 0, 0));
    }

    /** Keys that have expired are kept, since it is for the primary to delete them. */
    void beginLoad(BackgroundLoad purpose) {
        server.keyspace().readClock();
        background = purpose;
        load = server.keyspace().newLoad(false);
    }

    /** The load under way, unless it has been aborted. */
    public Optional<KeyspaceLoad> load() {
        return Optional.ofNullable(background == null || background.isWanted() ? load : null);
    }

    /** Throws {@link NoRoomException} if the heap has no room for more of a load. */
    public void checkRoomFor(KeyspaceLoad growing) {
        server.memory().reserveForLoad(growing.footprint());
    }

    public void reportLoadProgress(long bytesRead, long totalBytes) {
        if (background == null) {
            server.setLoadStatus(new LoadStatus(true, server.loadStatus().startedAt(), bytesRead, totalBytes, 0, 0));
        }
    }

    public KeyspaceLoad commitLoad(Metadata metadata) {
        KeyspaceLoad loaded = load().orElseThrow();
        load = null;
        abandonScript();
        int configured = server.keyspace().databaseCount();
        server.adopt(loaded, metadata);
        if (background != null) {
            background.adopted(metadata);
        }
        if (server.keyspace().databaseCount() > configured) {
            LOG.warn(
                    "The snapshot uses more than {} databases, so there are now {}.",
                    configured,
                    server.keyspace().databaseCount());
        }
        server.persistence().start(metadata, () -> endLoad(loaded.keys(), loaded.expired()));
        settle();
        return loaded;
    }

    /** Half a data set is never served. With no earlier data to go back to, every client, now and later, is disconnected with no reply. */
    public void abortLoad() {
        load = null;
        if (hasServed) {
            endLoad(0, 0);
            settle();
        } else {
            clients.turnAllAway();
        }
    }

    /** Stops as SHUTDOWN does. A long script is given up, unless that would put half its work in the snapshot. */
    public void stop() {
        if (server.runningScript().filter(ScriptRun::hasWritten).isEmpty()) {
            abandonScript();
            server.keyspace().readClock();
            server.shutDown(Persistence.Saving.IF_DUE, false);
        } else if (server.settings().get(Directives.SAVE).isEmpty()) {
            server.shutDown(Persistence.Saving.NEVER, false);
        } else {
            LOG.error("Not stopping, since a script is half done. Wait for it, or send SHUTDOWN NOSAVE.");
        }
    }

    /** Lets go of the files, saving nothing. */
    public void close() {
        server.persistence().close();
        server.replication().close();
        abandonScript();
        clients.turnAllAway();
        thread.close();
    }

    public void control(Consumer<Controls> action) {
        action.accept(new Controls(this, server));
        clients.resumePostponed();
        settle();
    }

    /** A pipeline that ends on the key that it began with most likely works on that one throughout. */
    private static void prefetch(Database db, List<Request> requests) {
        Bytes key = requests.get(0).likelyKey();
        if (key.equals(requests.get(requests.size() - 1).likelyKey())) {
            db.expectMembers(key, requests.size(), i -> requests.get(i).likelyMember());
        } else {
            db.expect(requests.size(), i -> requests.get(i).likelyKey());
        }
    }

    private void reject(Client client, String error) {
        server.statistics().count(Counter.REJECTED_CONNECTIONS);
        client.writer().error(error);
        client.closeAfterReply();
        clients.flush(client);
    }

    private void endLoad(long keys, long expired) {
        hasServed = true;
        server.setLoadStatus(new LoadStatus(false, 0, 0, 0, keys, expired));
        patience.clear();
        clients.resumePostponed();
    }

    private boolean resumeScript() {
        thread.resume();
        if (!thread.isSuspended()) {
            clients.resume(requireNonNull(owner));
        }
        clients.resumePostponed();
        settle();
        return false;
    }

    void abandonScript() {
        while (thread.isSuspended()) {
            server.runningScript().ifPresent(ScriptRun::abandon);
            thread.resume();
            clients.resume(requireNonNull(owner));
        }
    }

    /** Does what one client's commands have left to do for the others. */
    private void settle() {
        for (Client client = clients.nextToResume(); client != null; client = clients.nextToResume()) {
            serve(client);
        }
        if (!thread.isSuspended()) {
            server.events().tracking().settle();
        }
        server.replication().flush();
        clients.flushPending();
    }

    private void serve(Client client) {
        if (client != clients.current()
                && runBacklog(client)
                && client.backlog().hasEnded()
                && !client.isClosing()) {
            client.backlog().protocolError().ifPresent(client.writer()::error);
            client.closeAfterReply();
        }
        clients.steerInput(client, server.guard().awaitsLogin(client));
        clients.flush(client);
    }

    /** Runs requests until there are none or one blocks. Returns false if one is postponed. */
    private boolean runBacklog(Client client) {
        Backlog backlog = client.backlog();
        for (Request request = backlog.peek(); request != null && client.canRun(); request = backlog.peek()) {
            Command command = server.commands().find(request.words());
            if (waitsForScript(client)
                    || (command != null && (waitsForLoad(client, command) || waitsForPause(client, command)))) {
                clients.postpone(client);
                return false;
            }
            if (command != null
                    && !thread.isWorking()
                    && !thread.isSuspended()
                    && mayRunLong(client, command, request)) {
                return runBacklogApart(client);
            }
            backlog.removeFirst();
            dispatcher.dispatch(client, command, request);
            if (client.writer().size() > FLUSH_THRESHOLD) {
                clients.flush(client);
            }
        }
        return true;
    }

    /** The rest of the backlog goes too, so that a pipeline pays for one hand-over. */
    private boolean runBacklogApart(Client client) {
        boolean[] finished = {false};
        thread.start(() -> finished[0] = runBacklog(client));
        if (thread.isSuspended()) {
            owner = client;
            wakeUp.run();
        }
        return finished[0];
    }

    private boolean mayRunLong(Client client, Command command, Request request) {
        if (client.transaction().isOpen()) {
            return client.transaction().has(Transaction.Trait.RUNS_SCRIPTS)
                    && command.name().equals("exec");
        }
        return command.accepts(request.words().size()) && command.runsLong().test(server, request.words());
    }

    private boolean waitsForScript(Client client) {
        return thread.isSuspended()
                && (client.is(Client.Mark.PRIMARY)
                        || !server.runningScript().orElseThrow().isOverdue());
    }

    private boolean waitsForLoad(Client client, Command command) {
        if (!server.loadStatus().loading() || command.has(Flag.LOADING)) {
            return false;
        }
        long now = server.time().nanos();
        return now - patience.computeIfAbsent(client, unused -> now + LOAD_PATIENCE) < 0;
    }

    private boolean waitsForPause(Client client, Command command) {
        Pause pause = clients.pause();
        if (!pause.isSet() || client.is(Client.Mark.REPLICA)) {
            return false;
        }
        boolean writes = command.mayWrite()
                || (command.name().equals("exec") && client.transaction().has(Transaction.Trait.MAY_WRITE));
        long now = server.time().nanos();
        return writes ? pause.holdsWrites(now) : pause.holdsAll(now);
    }
}
