package dev.thaw.server;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.BindAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Tcp;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the server's ports, and gives each connection its flow. */
final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    private static final int BACKLOG = 511;

    private final ActorSystem<?> system;
    private final ActorRef<KeyspaceActor.Message> keyspace;

    Listeners(ActorSystem<?> system, ActorRef<KeyspaceActor.Message> keyspace) {
        this.system = system;
        this.keyspace = keyspace;
    }

    /** Returns the port, which for port 0 is the one that the first address got. */
    int open(List<BindAddress> addresses, int wantedPort) throws StartException {
        int port = wantedPort;
        List<String> opened = new ArrayList<>();
        for (BindAddress address : addresses) {
            try {
                port = bind(address.host(), port);
                opened.add(address.host());
            } catch (CompletionException failure) {
                String reason = reasonOf(failure);
                // The JVM's wildcard socket takes both IPv4 and IPv6, so a second wildcard finds the port in use.
                boolean covered = opened.contains("0.0.0.0") || opened.contains("::");
                if (!covered && (!address.isOptional() || reason.contains("in use"))) {
                    throw new StartException(explain(reason, address.host(), port));
                }
            }
        }
        if (opened.isEmpty()) {
            throw new StartException(
                    "This machine has none of the addresses to listen on; name one that it has with --bind.");
        }
        LOG.info("Listening on port {} of {}.", port, String.join(" and ", opened));
        return port;
    }

    private int bind(String host, int port) {
        return Tcp.get(system)
                .bind(host, port, BACKLOG, List.of(TcpSO.reuseAddress(true)), /* halfClose= */ true, Optional.empty())
                .to(Sink.foreach(this::serve))
                .run(system)
                .toCompletableFuture()
                .join()
                .localAddress()
                .getPort();
    }

    private void serve(Tcp.IncomingConnection connection) {
        var stage = new ConnectionStage(
                connection.remoteAddress(), connection.localAddress(), keyspace, system.scheduler());
        connection.handleWith(Flow.fromGraph(stage), system);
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
