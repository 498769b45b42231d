package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Connection;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.rdb.Metadata;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.PrimaryState;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What an embedding application, the metrics port and the link to a primary can do to a server. What cannot be done throws {@link CommandException}. */
public final class EngineControl {
    private static final long SCRIPT_PATIENCE = Duration.ofSeconds(10).toNanos();

    private final Engine engine;
    private final ServerState server;

    EngineControl(Engine engine, ServerState server) {
        this.engine = engine;
        this.server = server;
    }

    /** Does all that has become due. */
    public void catchUp() {
        boolean caughtUp = false;
        while (!caughtUp && server.runningScript().isEmpty()) {
            caughtUp = engine.tick();
        }
    }

    public ClusterState cluster() {
        return server.cluster().orElseThrow();
    }

    public ServerMetrics metrics() {
        return ServerMetrics.of(server);
    }

    public void saveTo(Path file) {
        checkIdle();
        server.keyspace().readClock();
        server.persistence().saveTo(file);
    }

    public void dropConnections() {
        server.clients().all().forEach(client -> server.clients().end(client, Connection.State.ABORT));
    }

    public void fail(String name, String error, int times) {
        server.injectedFaults().addError(commandNamed(name), error, times);
    }

    public void delay(String name, Duration delay) {
        server.injectedFaults().addDelay(commandNamed(name), delay);
    }

    /** Makes a client of a connection that has no socket. It speaks RESP3, and needs no password. */
    public void connectLocal(Connection connection) {
        checkRunning();
        Client client = server.clients()
                .add(connection, server.keyspace().database(0), server.time().nanos());
        client.logInAsSuperuser();
        client.set(Client.Flag.LOCAL, true);
        client.writer().switchTo(Protocol.RESP3);
    }

    /** Runs a request as if it had come over the connection. */
    public void receive(Connection connection, Request request) {
        engine.receive(connection, List.of(request), 0);
    }

    public void disconnect(Connection connection) {
        engine.disconnect(connection);
    }

    /** Forgets the requests that were received, and keeps those from now on. */
    public void clearReceived() {
        server.received().restart(server.heap());
    }

    /** What clients have sent since {@link #clearReceived}, without its secrets. */
    public List<List<Bytes>> received() {
        return server.received().all().stream()
                .map(words -> Optional.ofNullable(server.commands().find(words))
                        .map(command -> command.redacted(words))
                        .orElse(words))
                .toList();
    }

    public void stopFailing() {
        server.injectedFaults().clear();
    }

    /** Returns whether the data is this server's to reset. That of a cluster's replica follows its primary's. */
    public boolean prepareToReset() {
        CommandException.check(
                !server.replication().isReplica() || server.cluster().isPresent(),
                "A replica cannot be reset; send REPLICAOF NO ONE first.");
        server.scriptThread().abandon();
        checkIdle();
        stopFailing();
        clearReceived();
        server.clients().pause().end();
        return !server.replication().isReplica();
    }

    /** Empty if REPLICAOF has since replaced or ended this link. */
    public Optional<PrimaryState> primaryOf(LinkId link) {
        return server.replication()
                .primaryState()
                .filter(primary -> primary.link().equals(link));
    }

    /** Begins to load a primary's snapshot, which was taken at this position. The present data is served meanwhile. */
    public void beginFullSyncLoad(LoadId id, PrimaryState primary, ReplicationOffset position) {
        engine.loads().begin(id, new FullSyncLoad(primary, position));
    }

    /** Shuts down gracefully. A script that has written gets only a while to end, since the application waits for this. */
    public void stop() {
        engine.stop();
        long start = System.nanoTime();
        while (engine.isStopping() && System.nanoTime() - start < SCRIPT_PATIENCE) {
            engine.tick();
        }
        CommandException.check(
                server.clients().areAllDisconnected(), "The server has stopped without saving; its log says why.");
    }

    private Command commandNamed(String name) {
        return server.commands()
                .named(Bytes.of(name.strip().replace(' ', '|')))
                .orElseThrow(() -> CommandException.of("There is no command " + Bytes.of(name) + "."));
    }

    private void checkRunning() {
        CommandException.check(!server.clients().areAllDisconnected(), "The server has been shut down.");
    }

    private void checkIdle() {
        checkRunning();
        CommandException.check(
                server.runningScript().isEmpty() && !server.loadStatus().loading(),
                "The server is busy with a script or a load.");
    }

    private record FullSyncLoad(PrimaryState primary, ReplicationOffset position) implements BackgroundLoad {
        @Override
        public boolean isWanted() {
            return !primary.hasEnded();
        }

        @Override
        public void adopted(Metadata snapshot) {
            primary.restartAt(position, snapshot);
        }
    }
}
