package dev.thaw.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Connection;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.resp.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What an embedding application can do to its server. What cannot be done throws {@link CommandException}. */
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

    /** The text of INFO. */
    public String info() {
        Client client = Client.fake(server.keyspace().database(0));
        List<Bytes> words = Request.wordsOf("INFO", "all");
        server.dispatcher().replay(client, requireNonNull(server.commands().find(words)), words, client.writer());
        return UTF_8.decode(client.writer().drain()).toString();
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
        Command command = server.commands()
                .named(Bytes.of(name.strip().replace(' ', '|')))
                .orElseThrow(() -> CommandException.of("There is no command " + Bytes.of(name) + "."));
        server.injectedErrors().add(command, error, times);
    }

    public void stopFailing() {
        server.injectedErrors().clear();
    }

    public void prepareToReset() {
        CommandException.check(
                !server.replication().isReplica(), "A replica cannot be reset; send REPLICAOF NO ONE first.");
        server.scriptThread().abandon();
        checkIdle();
        stopFailing();
        server.clients().pause().end();
    }

    public void beginLoad(LoadId id, BackgroundLoad purpose) {
        engine.loads().begin(id, purpose);
    }

    public void receive(Connection connection, List<Request> requests, int byteCount) {
        engine.receive(connection, requests, byteCount);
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

    private void checkIdle() {
        CommandException.check(!server.clients().areAllDisconnected(), "The server has been shut down.");
        CommandException.check(
                server.runningScript().isEmpty() && !server.loadStatus().loading(),
                "The server is busy with a script or a load.");
    }
}
