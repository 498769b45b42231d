package dev.thaw.server.replica;

import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.PrimaryConnector;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.net.Tls;
import java.time.Duration;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorRef;

/** Starts a {@link PrimaryLinkActor} for each primary that a server is told to follow, and reads the settings of links. */
public record PrimaryLinks(Actors actors, ActorRef<KeyspaceActor.Message> keyspace) implements PrimaryConnector {
    /** The TLS of links, if any. The server calls this as it starts, to report files that would fail every attempt. */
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

    /** repl-timeout, cut to what Pekko's scheduler accepts. */
    static Duration timeoutOf(Settings settings) {
        return Duration.ofMillis(Math.min(Integer.MAX_VALUE, 1000L * settings.get(ReplicationDirectives.REPL_TIMEOUT)));
    }

    @Override
    public Runnable connect(LinkId link) {
        ActorRef<PrimaryLinkActor.Message> actor = actors.spawn(
                PrimaryLinkActor.Message.class,
                PrimaryLinkActor.create(link, actors, keyspace, new TcpTransport(actors)),
                "link");
        return () -> actor.tell(new PrimaryLinkActor.Stop());
    }
}
