package dev.thaw.command.replication;

import dev.thaw.command.client.Client;
import dev.thaw.config.Address;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.resp.ReplyWriter;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server's role, and what changing it entails. In either role it may have replicas of its own. */
public final class Replication {
    private static final Logger LOG = LoggerFactory.getLogger(Replication.class);

    private final Surroundings server;
    private final Dialer dialer;
    private final Replicas replicas;
    private final Feed feed;
    private @Nullable Upstream upstream;
    private long greetedAt;
    private long pingedAt;

    public Replication(Surroundings server, Dialer dialer) {
        this.server = server;
        this.dialer = dialer;
        this.replicas = new Replicas(server);
        this.feed = replicas.feed();
        this.greetedAt = server.nanos();
        this.pingedAt = greetedAt;
        server.settings().get(ReplicationDirectives.REPLICAOF).ifPresent(this::follow);
    }

    public Replicas replicas() {
        return replicas;
    }

    public Optional<Upstream> upstream() {
        return Optional.ofNullable(upstream);
    }

    public boolean isReplica() {
        return upstream != null;
    }

    /** Whether it is a replica whose link is down. */
    public boolean isStale() {
        return upstream != null && !upstream.isConnected();
    }

    /** How far the stream has got with all that has been done. */
    public long offset() {
        return feed.pendingOffset();
    }

    public void follow(Address primary) {
        LOG.info("This server is now a replica of {}.", primary);
        become(new Upstream(server, replicas, primary));
        server.settings().set(ReplicationDirectives.REPLICAOF, primary.host() + " " + primary.port());
        server.clients().all().stream()
                .filter(client -> client.is(Client.Mark.BLOCKED))
                .forEach(this::unblock);
        server.wakeUp().run();
    }

    public void promote() {
        if (upstream != null) {
            become(null);
            server.settings().set(ReplicationDirectives.REPLICAOF, "");
            feed.history().fork(Position.randomId());
            replicas.dropAll("the stream has a new id");
            LOG.info("This server is now a primary, from offset {}.", feed.offset());
        }
    }

    /** The data has been replaced, and so is no longer what the stream has made it. */
    public void breakHistory() {
        replicas.dropAll("the data has been replaced");
        feed.history().restartAt(new Position(Position.randomId(), feed.offset()));
        if (upstream != null && !upstream.isTransferring()) {
            upstream.detach();
        }
    }

    /** Must come between requests, and not during a load. */
    public void tick() {
        replicas.tick();
        server.events().blocked().signalKeyless();
        // The primary is told the port, which is not known until the server listens.
        if (upstream != null
                && server.settings().get(Directives.PORT) + server.settings().get(NetworkDirectives.TLS_PORT) > 0) {
            upstream.dialOnce(dialer);
            upstream.watchLog();
        }
        if (server.secondsSince(greetedAt) >= 1) {
            greetedAt = server.nanos();
            replicas.keepInTouch();
            upstream().ifPresent(Upstream::acknowledge);
        }
        if (upstream == null
                && server.secondsSince(pingedAt)
                        >= server.settings().get(ReplicationDirectives.REPL_PING_REPLICA_PERIOD)) {
            pingedAt = server.nanos();
            replicas.ping();
        }
    }

    /** Sends the replicas what has gathered. */
    public void flush() {
        replicas.flush();
    }

    public void close() {
        upstream().ifPresent(Upstream::end);
        replicas.close();
    }

    /** Gives the fields of {@code INFO replication}. */
    public void describe(BiConsumer<String, Object> fields) {
        fields.accept("role", upstream == null ? "master" : "slave");
        upstream().ifPresent(primary -> primary.describe(fields));
        replicas.describe(fields);
        fields.accept("master_failover_state", "no-failover");
        feed.history().describe(fields);
        fields.accept("repl_backlog_active", feed.isActive() ? 1 : 0);
        fields.accept("repl_backlog_size", server.settings().get(ReplicationDirectives.REPL_BACKLOG_SIZE));
    }

    public void describeRole(ReplyWriter reply) {
        upstream().ifPresentOrElse(primary -> primary.describeRole(reply), () -> replicas.describeRole(reply));
    }

    private void become(@Nullable Upstream next) {
        upstream().ifPresent(Upstream::end);
        feed.setRelays(next != null);
        server.keyspace().setHidesExpired(next != null);
        upstream = next;
    }

    // What it waits to do is a write, or concerns replicas that are no longer this server's to wait for.
    private void unblock(Client client) {
        server.clients()
                .push(
                        client,
                        reply -> reply.error(
                                "UNBLOCKED force unblock from blocking operation, instance state changed (master -> replica?)"));
        server.events().forget(client);
        client.closeAfterReply();
    }
}
