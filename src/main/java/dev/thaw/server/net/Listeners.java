package dev.thaw.server.net;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.BindAddress;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.ServerException;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.io.Inet;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the server's ports, and gives each connection its flow. */
public final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    private static final int BACKLOG = 511;
    private static final List<Inet.SocketOption> OPTIONS = List.of(TcpSO.reuseAddress(true), TcpSO.keepAlive(true));
    // The metrics port has no maxclients, and may take at most one in this many of the sockets.
    private static final int METRICS_SHARE = 4;

    private interface Service {
        Flow<ByteString, ByteString, NotUsed> flowOf(Tcp.IncomingConnection connection);
    }

    private record Port(Setting<Integer> setting, Service service, List<OpenSockets> quotas) {}

    private final Actors actors;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final List<Tcp.ServerBinding> bindings = new CopyOnWriteArrayList<>();
    private volatile @Nullable AcceptGate gate;
    private volatile boolean unbound;

    public Listeners(Actors actors, ActorRef<KeyspaceActor.Message> keyspace) {
        this.actors = actors;
        this.keyspace = keyspace;
    }

    public void open(Settings settings) throws ServerException {
        int tlsPort = settings.get(NetworkDirectives.TLS_PORT);
        Tls tls = tlsPort == 0
                ? null
                : new Tls(settings, NetworkDirectives.TLS_CERT_FILE, NetworkDirectives.TLS_KEY_FILE);
        openGate();
        long sockets = settings.descriptorLimit().sockets();
        OpenSockets all = new OpenSockets(sockets);
        if (tls == null || settings.get(Directives.PORT) != 0) {
            open(settings, new Port(Directives.PORT, this::flowOf, List.of(all)));
        }
        if (tls != null) {
            TlsLayer layer = new TlsLayer(tls, actors.system());
            open(
                    settings,
                    new Port(NetworkDirectives.TLS_PORT, connection -> layer.around(flowOf(connection)), List.of(all)));
        }
        if (settings.get(NetworkDirectives.METRICS_PORT) != 0) {
            List<OpenSockets> quotas = List.of(all, new OpenSockets(Math.max(1, sockets / METRICS_SHARE)));
            open(
                    settings,
                    new Port(
                            NetworkDirectives.METRICS_PORT,
                            connection -> MetricsEndpoint.flow(
                                    keyspace, actors.system().scheduler()),
                            quotas));
        }
    }

    /** The address at which a client on this machine reaches the first port that was opened. */
    public String host() {
        InetAddress address = bindings.get(0).localAddress().getAddress();
        return (address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address).getHostAddress();
    }

    public int port() {
        return bindings.get(0).localAddress().getPort();
    }

    /** Takes no more connections. */
    public void unbind() {
        unbound = true;
        Optional.ofNullable(gate).ifPresent(AcceptGate::close);
        bindings.forEach(Tcp.ServerBinding::unbind);
    }

    /** Completes once the ports are free. */
    public CompletionStage<?> close() {
        unbind();
        return CompletableFuture.allOf(bindings.stream()
                .map(binding -> binding.whenUnbound().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
    }

    private void openGate() throws ServerException {
        try {
            gate = new AcceptGate(AcceptGate::processHasDescriptors, this::onEnd);
        } catch (IOException failure) {
            throw new ServerException("Cannot listen (" + failure.getMessage() + "); raise ulimit -n.");
        }
    }

    /** A free port is picked for the first address, and then taken on the others too. */
    private void open(Settings settings, Port kind) throws ServerException {
        Setting<Integer> setting = kind.setting();
        int port = Math.max(0, settings.get(setting));
        List<String> opened = new ArrayList<>();
        for (BindAddress address : settings.get(Directives.BIND)) {
            try {
                port = run(kind, address.host(), port);
                opened.add(address.host());
            } catch (CompletionException failure) {
                BindFailure refusal = BindFailure.of(failure);
                // The JVM's wildcard socket takes both IPv4 and IPv6, so a second wildcard finds the port in use.
                boolean covered = opened.contains("0.0.0.0") || opened.contains("::");
                if (!covered && (!address.isOptional() || refusal.kind() == BindFailure.Kind.IN_USE)) {
                    throw new ServerException(refusal.explain(address.host(), port, setting));
                }
            }
        }
        if (opened.isEmpty()) {
            throw new ServerException(
                    "This machine has none of the addresses to listen on; name one that it has with --bind.");
        }
        LOG.info("Listening on {} {} of {}.", setting.name(), port, String.join(" and ", opened));
        keyspace.tell(new KeyspaceActor.Listening(setting, port));
    }

    private int run(Port kind, String host, int port) {
        AcceptStage accepting = new AcceptStage(requireNonNull(gate), kind.quotas());
        List<Inet.SocketOption> options = new ArrayList<>(OPTIONS);
        options.addAll(accepting.socketOptions());
        Pair<CompletionStage<Tcp.ServerBinding>, CompletionStage<Done>> running = Tcp.get(actors.system())
                .bind(host, port, BACKLOG, options, /* halfClose= */ true, Optional.empty())
                .via(accepting)
                .toMat(
                        Sink.foreach(connection ->
                                connection.handleWith(kind.service().flowOf(connection), actors.streams())),
                        Keep.both())
                .run(actors.streams());
        Tcp.ServerBinding binding = running.first().toCompletableFuture().join();
        bindings.add(binding);
        running.second().whenCompleteAsync((done, failure) -> onEnd(failure), Runnable::run);
        return binding.localAddress().getPort();
    }

    /** Crashes the server if a port fails while in use: it would otherwise hold data that no client can reach. */
    private void onEnd(@Nullable Throwable cause) {
        if (!unbound && !actors.crashed().isDone()) {
            LOG.error("A port has stopped accepting connections.", cause);
            actors.crashed()
                    .completeExceptionally(new ServerException(
                            "The server has stopped, as one of its ports failed with an error that its log shows."));
        }
    }

    private Flow<ByteString, ByteString, NotUsed> flowOf(Tcp.IncomingConnection connection) {
        return Flow.fromGraph(new ConnectionStage(
                connection.remoteAddress(),
                connection.localAddress(),
                keyspace,
                actors.system().scheduler(),
                actors.heap().newBudget()));
    }
}
