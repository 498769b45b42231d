package dev.thaw.server;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.BindAddress;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.io.Inet;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the server's ports, and gives each connection its flow. */
final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    private static final int BACKLOG = 511;
    private static final List<Inet.SocketOption> OPTIONS = List.of(TcpSO.reuseAddress(true), TcpSO.keepAlive(true));

    private interface Binder {
        Source<Tcp.IncomingConnection, CompletionStage<Tcp.ServerBinding>> bind(String host, int port);
    }

    private interface Service {
        Flow<ByteString, ByteString, NotUsed> flowOf(Tcp.IncomingConnection connection);
    }

    private final Actors actors;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final List<Tcp.ServerBinding> bindings = new CopyOnWriteArrayList<>();

    Listeners(Actors actors, ActorRef<KeyspaceActor.Message> keyspace) {
        this.actors = actors;
        this.keyspace = keyspace;
    }

    void open(Settings settings) throws ServerException {
        int tlsPort = settings.get(NetworkDirectives.TLS_PORT);
        Tls tls = tlsPort == 0
                ? null
                : new Tls(settings, NetworkDirectives.TLS_CERT_FILE, NetworkDirectives.TLS_KEY_FILE);
        Tcp tcp = Tcp.get(actors.system());
        Binder plain = (host, port) -> tcp.bind(host, port, BACKLOG, OPTIONS, /* halfClose= */ true, Optional.empty());
        if (tls == null || settings.get(Directives.PORT) != 0) {
            keyspace.tell(new KeyspaceActor.Listening(open(settings, Directives.PORT, plain, this::flowOf)));
        }
        if (tls != null) {
            open(
                    settings,
                    NetworkDirectives.TLS_PORT,
                    (host, port) -> tcp.bindWithTls(
                            host,
                            port,
                            tls::newServerEngine,
                            BACKLOG,
                            OPTIONS,
                            Optional.empty(),
                            session -> Optional.empty(),
                            TLSClosing.eagerClose()),
                    this::flowOf);
        }
        if (settings.get(NetworkDirectives.METRICS_PORT) != 0) {
            open(settings, NetworkDirectives.METRICS_PORT, plain, connection -> Metrics.flow(keyspace));
        }
    }

    /** Where this machine reaches the first port that was opened. */
    String host() {
        InetAddress address = bindings.get(0).localAddress().getAddress();
        return (address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address).getHostAddress();
    }

    int port() {
        return bindings.get(0).localAddress().getPort();
    }

    /** Takes no more connections. */
    void unbind() {
        bindings.forEach(Tcp.ServerBinding::unbind);
    }

    /** Completes once the ports are free. */
    CompletionStage<?> close() {
        unbind();
        return CompletableFuture.allOf(bindings.stream()
                .map(binding -> binding.whenUnbound().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Returns the port, which for port 0 is the one that the first address got. */
    private int open(Settings settings, Setting<Integer> setting, Binder binder, Service service)
            throws ServerException {
        int port = settings.get(setting);
        List<String> opened = new ArrayList<>();
        for (BindAddress address : settings.get(Directives.BIND)) {
            try {
                port = run(binder.bind(address.host(), port), service);
                opened.add(address.host());
            } catch (CompletionException failure) {
                String reason = reasonOf(failure);
                // The JVM's wildcard socket takes both IPv4 and IPv6, so a second wildcard finds the port in use.
                boolean covered = opened.contains("0.0.0.0") || opened.contains("::");
                if (!covered && (!address.isOptional() || reason.contains("in use"))) {
                    throw new ServerException(
                            explain(reason, address.host(), port).replace("--port", "--" + setting.name()));
                }
            }
        }
        if (opened.isEmpty()) {
            throw new ServerException(
                    "This machine has none of the addresses to listen on; name one that it has with --bind.");
        }
        LOG.info("Listening on {} {} of {}.", setting.name(), port, String.join(" and ", opened));
        return port;
    }

    private int run(Source<Tcp.IncomingConnection, CompletionStage<Tcp.ServerBinding>> connections, Service service) {
        Tcp.ServerBinding binding = connections
                .to(Sink.foreach(connection -> connection.handleWith(service.flowOf(connection), actors.streams())))
                .run(actors.streams())
                .toCompletableFuture()
                .join();
        bindings.add(binding);
        return binding.localAddress().getPort();
    }

    private Flow<ByteString, ByteString, NotUsed> flowOf(Tcp.IncomingConnection connection) {
        return Flow.fromGraph(new ConnectionStage(
                connection.remoteAddress(),
                connection.localAddress(),
                keyspace,
                actors.system().scheduler(),
                actors.heap().newBudget()));
    }

    private static String reasonOf(Throwable failure) {
        return failure.getCause() == null ? String.valueOf(failure.getMessage()) : reasonOf(failure.getCause());
    }

    private static String explain(String reason, String host, int port) {
        if (reason.contains("in use")) {
            return "Port " + port + " of " + host + " is in use; stop what is using it, or choose another with --port.";
        }
        if (reason.contains("Permission denied")) {
            return "This user may not listen on port " + port + "; choose one above 1023 with --port.";
        }
        return "Cannot listen on " + Bytes.of(host) + " (" + reason.replaceFirst("^\\[.*] ", "")
                + "); name an address of this machine with --bind.";
    }
}
