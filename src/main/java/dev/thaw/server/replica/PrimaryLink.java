package dev.thaw.server.replica;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.engine.BackgroundLoad;
import dev.thaw.engine.EngineControl;
import dev.thaw.engine.LoadId;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.replication.PrimaryState;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.resp.ProtocolException;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestLimits;
import dev.thaw.resp.RequestParser;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.LoadLog;
import dev.thaw.server.actor.RdbLoaderActor;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.net.Tls;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connects to one primary, again and again, and carries its snapshot and its stream to the keyspace. */
final class PrimaryLink {
    private static final Logger LOG = LoggerFactory.getLogger(PrimaryLink.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2000;
    // Each of these attempts costs the primary a snapshot.
    private static final long LONGEST_PAUSE_AFTER_TRANSFER_MILLIS = 30_000;

    private final PrimaryState primaryState;
    private final Actors actors;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final Executor writer;
    private final CompletableFuture<Done> hungUp = new CompletableFuture<>();
    private volatile Socket socket = new Socket();
    private long pauseMillis = FIRST_PAUSE_MILLIS;
    private long longestPauseMillis;
    private String lastTrouble = "";

    PrimaryLink(PrimaryState primaryState, Actors actors, ActorRef<KeyspaceActor.Message> keyspace, Executor writer) {
        this.primaryState = primaryState;
        this.actors = actors;
        this.keyspace = keyspace;
        this.writer = writer;
    }

    void run() {
        try {
            while (!hungUp.isDone()) {
                attempt();
                pauseMillis = Math.min(pauseMillis, longestPauseMillis);
                pause(pauseMillis);
                pauseMillis *= 2;
            }
        } catch (CancellationException ended) {
            close(socket);
        }
    }

    void hangUp() {
        hungUp.complete(Done.done());
        close(socket);
    }

    private void attempt() {
        longestPauseMillis = LONGEST_PAUSE_MILLIS;
        socket = new Socket();
        PrimaryState.SyncRequest request = onKeyspace(control -> primaryState.prepareSync());
        String trouble;
        try {
            trouble = converse(request);
        } catch (CancellationException ended) {
            throw ended;
        } catch (UnknownHostException unknown) {
            trouble = "there is no such host";
        } catch (SocketTimeoutException silent) {
            trouble = "it has been silent for longer than repl-timeout";
        } catch (IOException
                | ProtocolException
                | SnapshotException
                | ServerException
                | RuntimeException
                | OutOfMemoryError failure) {
            trouble = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
        }
        close(socket);
        tellKeyspace(control -> primaryState.detach());
        if (!trouble.equals(lastTrouble)) {
            LOG.warn("The link to {} is down, and will be tried again: {}.", primaryState.address(), trouble);
        }
        lastTrouble = trouble;
    }

    /** Returns why it has ended, unless that is an exception. */
    private String converse(PrimaryState.SyncRequest request)
            throws IOException, ProtocolException, SnapshotException, ServerException {
        Socket channel = connect(request.settings());
        LinkInput in = new LinkInput(channel.getInputStream());
        Handshake.Outcome outcome =
                new Handshake(in, channel.getOutputStream(), request.settings()).perform(request.reached());
        if (outcome.snapshotFollows()) {
            longestPauseMillis = LONGEST_PAUSE_AFTER_TRANSFER_MILLIS;
            tellKeyspace(control -> primaryState.beginTransfer(in::received));
            load(in.readSnapshot(), outcome.position());
        }
        Connection connection = new Outbox(socket, channel.getOutputStream()).connection;
        if (!onKeyspace(
                control -> primaryState.attach(connection, outcome.position().id()))) {
            return "the data was replaced meanwhile";
        }
        pauseMillis = FIRST_PAUSE_MILLIS;
        lastTrouble = "";
        RequestParser parser = new RequestParser(actors.heap().newBudget());
        while (connection.state() == Connection.State.OPEN) {
            List<Request> requests = new ArrayList<>();
            Bytes chunk = in.readSome();
            parser.parse(chunk, RequestLimits.NONE, requests);
            tellKeyspace(control -> control.receive(connection, requests, chunk.length()));
            while (connection.isWaiting() && connection.state() == Connection.State.OPEN && !hungUp.isDone()) {
                pause(1);
            }
        }
        return "this server closed it";
    }

    private Socket connect(Settings settings) throws IOException, ServerException {
        Address address = primaryState.address();
        int timeout = (int) Math.min(Integer.MAX_VALUE, 1000L * settings.get(ReplicationDirectives.REPL_TIMEOUT));
        socket.connect(new InetSocketAddress(address.host(), address.port()), timeout);
        socket.setSoTimeout(timeout);
        socket.setTcpNoDelay(true);
        Optional<Tls> tls = PrimaryLinks.tlsOf(settings);
        return tls.isPresent() ? tls.get().secure(socket, address) : socket;
    }

    private void load(InputStream transfer, ReplicationOffset position) throws IOException, SnapshotException {
        LOG.info("Loading a snapshot from {}, while the present data is served.", primaryState.address());
        Snapshot snapshot = Snapshot.read(
                Path.of("the primary's snapshot"),
                transfer,
                ReadOptions.inMemory(true).withBudget(actors.heap().newBudget()));
        LoadId id = LoadId.random();
        keyspace.tell(new KeyspaceActor.Control(
                control -> control.beginLoad(id, new Transfer(primaryState, position)), new CompletableFuture<>()));
        CompletableFuture<Done> outcome = new CompletableFuture<>();
        actors.spawn(
                RdbLoaderActor.Message.class,
                RdbLoaderActor.create(id, snapshot, false, keyspace, new LoadLog(Progress.SILENT, true, true, outcome)),
                "loader");
        try {
            // Hanging up does not end this wait, but ends the loader, which does.
            CompletableFuture.anyOf(outcome, actors.crashed()).join();
        } catch (CompletionException failure) {
            throw new IOException(
                    "its snapshot was not loaded, so the data is as it was. "
                            + requireNonNull(failure.getCause()).getMessage(),
                    failure);
        }
        transfer.transferTo(OutputStream.nullOutputStream());
    }

    private void tellKeyspace(Consumer<EngineControl> action) {
        onKeyspace(control -> {
            action.accept(control);
            return Done.done();
        });
    }

    /** Throws {@link CancellationException} once the link has been hung up. */
    private <T> T onKeyspace(Function<EngineControl, T> question) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        CompletableFuture<Done> outcome = new CompletableFuture<>();
        keyspace.tell(new KeyspaceActor.Control(control -> answer.complete(question.apply(control)), outcome));
        CompletableFuture.anyOf(outcome, hungUp).join();
        if (hungUp.isDone()) {
            throw new CancellationException();
        }
        return answer.join();
    }

    private void pause(long millis) {
        hungUp.copy()
                .completeOnTimeout(Done.done(), millis, TimeUnit.MILLISECONDS)
                .join();
    }

    private static void close(Socket socket) {
        try {
            socket.close();
        } catch (IOException failure) {
            LOG.debug("A link did not close cleanly.", failure);
        }
    }

    private record Transfer(PrimaryState primaryState, ReplicationOffset position) implements BackgroundLoad {
        @Override
        public boolean isWanted() {
            return !primaryState.hasEnded();
        }

        @Override
        public void adopted(Metadata snapshot) {
            primaryState.restartAt(position, snapshot.selectedDatabase());
        }
    }

    /** Writes the acknowledgements that the keyspace leaves in a connection. */
    private final class Outbox {
        final Connection connection;
        private final Socket wire;
        private final WritableByteChannel out;

        Outbox(Socket wire, OutputStream out) {
            this.wire = wire;
            this.out = Channels.newChannel(out);
            this.connection = new Connection(
                    (InetSocketAddress) wire.getRemoteSocketAddress(),
                    (InetSocketAddress) wire.getLocalSocketAddress(),
                    this::wakeUp);
        }

        private void wakeUp() {
            if (connection.state() != Connection.State.OPEN) {
                close(wire);
            } else if (connection.hasOutput()) {
                writer.execute(this::write);
            }
        }

        private void write() {
            try {
                for (ByteBuffer bytes = connection.take(); bytes != null; bytes = connection.take()) {
                    connection.sent(out.write(bytes));
                }
            } catch (IOException broken) {
                close(wire); // The reading thread reports it.
            }
        }
    }
}
