package dev.thaw.server.replica;

import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.platform.Threads;
import dev.thaw.replication.PrimaryConnector;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.net.Tls;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * The threads on which a replica talks to its primary. They block, because a snapshot is read as an
 * {@code InputStream}. One link runs after the other, so the loads of two never mix.
 */
public record PrimaryLinks(Actors actors, ExecutorService reader, ExecutorService writer) implements AutoCloseable {
    public PrimaryLinks(Actors actors) {
        this(actors, Threads.onDemand("thaw-link-reader", 0), Threads.onDemand("thaw-link-writer", 0));
    }

    /** Fails at the start for what would otherwise fail at each attempt to connect. */
    public static Optional<Tls> tlsOf(Settings settings) throws ServerException {
        if (!settings.get(ReplicationDirectives.TLS_REPLICATION)) {
            return Optional.empty();
        }
        if (settings.file(NetworkDirectives.TLS_CA_CERT_FILE).isEmpty()) {
            throw new ServerException("tls-replication needs tls-ca-cert-file, by which to trust the primary.");
        }
        return Optional.of(
                settings.file(ReplicationDirectives.TLS_CLIENT_CERT_FILE).isPresent()
                        ? new Tls(
                                settings,
                                ReplicationDirectives.TLS_CLIENT_CERT_FILE,
                                ReplicationDirectives.TLS_CLIENT_KEY_FILE)
                        : new Tls(settings, NetworkDirectives.TLS_CERT_FILE, NetworkDirectives.TLS_KEY_FILE));
    }

    public PrimaryConnector connectorFor(ActorRef<KeyspaceActor.Message> keyspace) {
        return primaryState -> {
            PrimaryLink link = new PrimaryLink(primaryState, actors, keyspace, writer);
            reader.execute(link::run);
            return link::hangUp;
        };
    }

    @Override
    public void close() {
        reader.shutdown();
        writer.shutdown();
    }
}
