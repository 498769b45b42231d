package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.client.Connection;
import dev.thaw.client.Pause;
import dev.thaw.client.PendingRequests;
import dev.thaw.client.Transaction;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.cluster.node.Renewal;
import dev.thaw.command.Command;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Flag;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.PipelinePrefetch;
import dev.thaw.platform.Time;
import dev.thaw.resp.Request;
import dev.thaw.stats.Counter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * A whole server but for its sockets, files and threads: it is told what happens, and fills the clients' outboxes. A
 * failure inside it costs at most the connection that it was working for; see {@link Recovery}.
 */
public final class Engine {
    private static final long SLICE = Duration.ofMillis(1).toNanos();
    private static final int FLUSH_THRESHOLD = 64 * 1024;
    private static final String PROTECTED_MODE_REFUSAL =
            "DENIED Redis is running in protected mode, so this Thaw server"
                    + " takes clients from its own machine only. Give it a password with --requirepass or, if the network can be"
                    + " trusted, start it with --protected-mode no.";

    private final ServerState server;
    private final Clients clients;
    private final Dispatcher dispatcher;
    private final ScriptThread thread;
    private final Recovery recovery;
    private final ScriptHandOver handOver;
    private final Loads loads;
    private final GracefulShutdown shutdown;
    private final Queue<Renewal> renewals = new ArrayDeque<>();
    private boolean behind;

    public Engine(Settings settings, CommandTable commands, Time time, EngineHost host) {
        this.server = new ServerState(settings, commands, time, host);
        this.clients = server.clients();
        this.dispatcher = server.dispatcher();
        this.thread = server.scriptThread();
        this.recovery = server.recovery();
        this.handOver = new ScriptHandOver(server);
        this.loads = new Loads(server);
        this.shutdown = new GracefulShutdown(server);
    }

    /** Records a port that the server got. */
    public void listeningOn(Setting<Integer> setting, int port) {
        server.settings().set(setting, String.valueOf(port));
        server.cluster().ifPresent(ClusterState::notePorts);
    }

    public void connect(Connection connection) {
        guard(connection, () -> admit(connection));
    }

    private void admit(Connection connection) {
        Client client = clients.add(
                connection, server.keyspace().database(0), server.time().nanos());
        server.acl().resetAuthentication(client);
        clients.updateReadLimits(client, server.acl().awaitsLogin(client));
        if (clients.areAllDisconnected()) {
            clients.end(client, Connection.State.CLOSE);
        } else if (clients.count() > server.settings().get(NetworkDirectives.MAXCLIENTS)
                || server.memory().isCritical()) {
            reject(client, "ERR max number of clients reached");
        } else if (server.settings().get(Directives.PROTECTED_MODE)
                && server.acl().users().defaultUser().needsNoPassword()
                && !connection.remote().getAddress().isLoopbackAddress()) {
            reject(client, PROTECTED_MODE_REFUSAL);
        }
    }

    /** Runs what can run of these requests and keeps the rest. The caller looks in the outbox afterwards. */
    public void receive(Connection connection, List<Request> requests, int byteCount) {
        guard(connection, () -> accept(connection, requests, byteCount));
    }

    private void accept(Connection connection, List<Request> requests, int byteCount) {
        server.statistics().add(Counter.TOTAL_NET_INPUT_BYTES, byteCount);
        Client client = clients.of(connection);
        if (client != null) {
            if (client.isLink()) {
                client.noteActivity(server.time().nanos()); // A bare newline is a sign of life too.
            }
            PipelinePrefetch.run(client.db(), requests);
            server.received().add(client, requests);
            client.pendingRequests().addAll(requests);
            long sent = server.statistics().get(Counter.TOTAL_NET_OUTPUT_BYTES);
            serve(client);
            flushDeferredWork();
            server.memory()
                    .noteTraffic(
                            byteCount + Math.max(0, server.statistics().get(Counter.TOTAL_NET_OUTPUT_BYTES) - sent));
        }
    }

    /** No more requests will come. Those already sent are answered, and then the connection is closed. */
    public void endOfInput(Connection connection, Optional<String> protocolError) {
        guard(connection, () -> {
            Client client = clients.of(connection);
            if (client != null) {
                client.pendingRequests().end(protocolError);
                serve(client);
                flushDeferredWork();
            }
        });
    }

    public void disconnect(Connection connection) {
        Client client = clients.of(connection);
        if (client != null) {
            recovery.guard(client, () -> clients.end(client, Connection.State.ABORT));
        }
    }

    /** Does a slice of what the passing of time calls for. Returns false if more is due already. */
    public boolean tick() {
        behind = false;
        recovery.guard(null, this::takeTickSteps);
        return !behind;
    }

    /** Takes a step in the life of a load, and then serves the clients that this has freed. */
    public void loading(Consumer<Loads> step) {
        recovery.guard(null, () -> step.accept(loads));
        resumeAll();
    }

    /** Acts on what a quorum of the cluster has said, as soon as that splits no script. */
    public void renew(Renewal renewal) {
        renewals.add(renewal);
        if (!thread.isSuspended()) {
            recovery.guard(null, this::applyRenewals);
            resumeAll();
        }
    }

    /** Stops as SHUTDOWN does, as soon as that splits no script or transaction. */
    public void stop() {
        recovery.guard(null, shutdown::request);
        resumeAll();
    }

    /** Lets go of the files, saving nothing. */
    public void close() {
        server.close();
        thread.abandon();
        clients.disconnectAll();
        thread.close();
    }

    /** Writes all data to a rescue snapshot and closes, for a server that cannot go on. */
    public void rescue() {
        try {
            clients.all().forEach(client -> client.connection().abort());
            server.persistence().rescue(thread.isSuspended() && dispatcher.hasTurnWritten());
        } finally {
            close();
        }
    }

    /** Runs an application's action on the engine, and throws what that throws. */
    public void control(Consumer<EngineControl> action) {
        try {
            action.accept(new EngineControl(this, server));
        } finally {
            resumeAll();
        }
    }

    Loads loads() {
        return loads;
    }

    boolean isStopping() {
        return shutdown.isDue();
    }

    /** A connection that fails before it has a client must be ended too, or it would wait for ever. */
    private void guard(Connection connection, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error failure) {
            connection.abort();
            recovery.recover(clients.of(connection), failure);
        }
    }

    /** Each step has a guard of its own, so that one which keeps failing does not starve the others. */
    private void takeTickSteps() {
        if (thread.isSuspended()) {
            behind = true;
            recovery.guard(null, thread::resume);
        } else {
            recovery.guard(null, this::expireAndEvict);
            recovery.guard(null, this::tickPersistence);
            recovery.guard(null, this::tickCluster);
            recovery.guard(null, this::tickClients);
        }
        recovery.guard(null, shutdown::attempt);
        resumeAll();
    }

    private void expireAndEvict() {
        long start = server.time().nanos();
        server.keyspace().readClock();
        behind |= server.expiresActively()
                && server.mayExpire(start)
                && !server.keyspace().expireDue(() -> server.time().nanos() - start < SLICE);
        recovery.propagate();
        behind |= !server.memory().tick();
        server.statistics().peakMemory(server.usedMemory());
    }

    private void tickPersistence() {
        long start = server.time().nanos();
        behind |= !server.persistence().tick(() -> server.time().nanos() - start < SLICE);
    }

    private void tickCluster() {
        server.cluster().filter(unused -> !clients.areAllDisconnected()).ifPresent(cluster -> {
            applyRenewals();
            long start = server.time().nanos();
            behind |= !cluster.tick(
                    () -> server.time().nanos() - start < SLICE,
                    server.loadStatus().loading());
            recovery.propagate();
        });
    }

    private void applyRenewals() {
        while (!renewals.isEmpty()) {
            server.cluster().orElseThrow().renew(renewals.remove());
        }
    }

    private void tickClients() {
        long now = server.time().nanos();
        server.statistics().sampleRates(now);
        clients.enforceLimits(now);
        if (!server.loadStatus().loading() && !clients.areAllDisconnected()) {
            server.replication().tick();
        }
        server.events().blocked().timeOut(now);
        server.events().blocked().serveReady();
    }

    private void resumeAll() {
        recovery.guard(null, () -> {
            server.cluster().ifPresent(ClusterState::noteSync);
            clients.resumePostponed();
            flushDeferredWork();
        });
    }

    private void reject(Client client, String error) {
        server.statistics().count(Counter.REJECTED_CONNECTIONS);
        client.writer().error(error);
        client.closeAfterReply();
        clients.flush(client);
    }

    /** Resumes unblocked clients, sends invalidations, and flushes replicas and outboxes. */
    private void flushDeferredWork() {
        for (Client client = clients.nextToResume(); client != null; client = clients.nextToResume()) {
            Client resumed = client;
            recovery.guard(resumed, () -> serve(resumed));
        }
        if (!thread.isSuspended()) {
            server.events().tracking().sendInvalidations();
            if (server.events().effects().areLost()) {
                recovery.propagate();
            }
        }
        server.replication().flush();
        clients.flushPending();
    }

    private void serve(Client client) {
        if (client != clients.current()
                && runPendingRequests(client)
                && client.pendingRequests().hasEnded()
                && !client.isClosing()) {
            client.pendingRequests().protocolError().ifPresent(client.writer()::error);
            client.closeAfterReply();
        }
        clients.updateReadLimits(client, server.acl().awaitsLogin(client));
        clients.flush(client);
    }

    /** Runs requests until there are none or one blocks. Returns false if one is postponed. */
    private boolean runPendingRequests(Client client) {
        PendingRequests pendingRequests = client.pendingRequests();
        dispatcher.clock().interrupt();
        for (Request request = pendingRequests.peek();
                request != null && client.canRun();
                request = pendingRequests.peek()) {
            Command command = server.commands().find(request.words());
            if (handOver.holdsBack(client)
                    || shutdown.holdsBackRequests()
                    || (command != null && mustWait(client, command, request))) {
                clients.postpone(client);
                return false;
            }
            if (command != null && handOver.isNeededFor(client, command, request)) {
                // The client's other pending requests go too, so that a pipeline pays for one hand-over.
                return handOver.run(client, () -> runPendingRequests(client));
            }
            pendingRequests.removeFirst();
            server.injectedFaults().noteDispatch(client);
            dispatcher.dispatch(client, command, request);
            if (client.writer().size() > FLUSH_THRESHOLD) {
                clients.flush(client);
                dispatcher.clock().interrupt();
            }
        }
        return true;
    }

    private boolean mustWait(Client client, Command command, Request request) {
        return loads.holdsBack(client, command)
                || waitsForPause(client, command)
                || server.injectedFaults().holdsBack(client, command, server.time())
                || (server.cluster().isPresent()
                        && server.cluster()
                                .get()
                                .router()
                                .holdsBack(
                                        client,
                                        command,
                                        request.words(),
                                        dispatcher.clock().current()));
    }

    private boolean waitsForPause(Client client, Command command) {
        Pause pause = clients.pause();
        if (!pause.isSet() || client.is(Client.Flag.REPLICA)) {
            return false;
        }
        boolean writes = command.mayWrite()
                || (command.has(Flag.RUNS_TRANSACTION) && client.transaction().has(Transaction.Trait.MAY_WRITE));
        long now = server.time().nanos();
        return writes ? pause.holdsWrites(now) : pause.holdsAll(now);
    }
}
