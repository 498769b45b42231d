package dev.thaw.replication;

import dev.thaw.client.Client;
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

    private final ReplicationContext context;
    private final PrimaryConnector connector;
    private final Replicas replicas;
    private final ReplicationStream stream;
    private @Nullable PrimaryState primaryState;
    private long greetedAt;
    private long pingedAt;

    public Replication(ReplicationContext context, PrimaryConnector connector) {
        this.context = context;
        this.connector = connector;
        this.replicas = new Replicas(context);
        this.stream = replicas.stream();
        this.greetedAt = context.nanos();
        this.pingedAt = greetedAt;
        context.settings().get(ReplicationDirectives.REPLICAOF).ifPresent(this::follow);
    }

    public Replicas replicas() {
        return replicas;
    }

    public Optional<PrimaryState> primaryState() {
        return Optional.ofNullable(primaryState);
    }

    public boolean isReplica() {
        return primaryState != null;
    }

    /** Whether it is a replica whose link is down. */
    public boolean isStale() {
        return primaryState != null && !primaryState.isConnected();
    }

    /** How far the stream has got with all that has been done. */
    public long offset() {
        return stream.pendingOffset();
    }

    public void follow(Address primary) {
        LOG.info("This server is now a replica of {}.", primary);
        become(new PrimaryState(context, replicas, primary));
        context.settings().set(ReplicationDirectives.REPLICAOF, primary.host() + " " + primary.port());
        context.clients().all().stream()
                .filter(client -> client.is(Client.Flag.BLOCKED))
                .forEach(this::unblock);
        context.wakeUp().run();
    }

    public void promote() {
        if (primaryState != null) {
            become(null);
            context.settings().set(ReplicationDirectives.REPLICAOF, "");
            stream.backlog().fork(ReplicationOffset.randomId());
            replicas.dropAll("the stream has a new id");
            LOG.info("This server is now a primary, from offset {}.", stream.offset());
        }
    }

    /** The data has been replaced, and so is no longer what the stream has made it. */
    public void changeReplicationId() {
        replicas.dropAll("the data has been replaced");
        stream.backlog().restartAt(new ReplicationOffset(ReplicationOffset.randomId(), stream.offset()));
        if (primaryState != null && !primaryState.isTransferring()) {
            primaryState.detach();
        }
    }

    /** Must come between requests, and not during a load. */
    public void tick() {
        replicas.tick();
        context.events().blocked().signalKeyless();
        // The primary is told the port, which is not known until the server listens.
        if (primaryState != null
                && context.settings().get(Directives.PORT) + context.settings().get(NetworkDirectives.TLS_PORT) > 0) {
            primaryState.connectOnce(connector);
            primaryState.watchAof();
        }
        if (context.secondsSince(greetedAt) >= 1) {
            greetedAt = context.nanos();
            replicas.keepInTouch();
            primaryState().ifPresent(PrimaryState::acknowledge);
        }
        if (primaryState == null
                && context.secondsSince(pingedAt)
                        >= context.settings().get(ReplicationDirectives.REPL_PING_REPLICA_PERIOD)) {
            pingedAt = context.nanos();
            replicas.ping();
        }
    }

    /** Sends the replicas what has gathered. */
    public void flush() {
        replicas.flush();
    }

    public void close() {
        primaryState().ifPresent(PrimaryState::end);
        replicas.close();
    }

    /** Gives the fields of {@code INFO replication}. */
    public void describe(BiConsumer<String, Object> fields) {
        fields.accept("role", primaryState == null ? "master" : "slave");
        primaryState().ifPresent(primary -> primary.describe(fields));
        replicas.describe(fields);
        fields.accept("master_failover_state", "no-failover");
        stream.backlog().describe(fields);
        fields.accept("repl_backlog_active", stream.isActive() ? 1 : 0);
        fields.accept("repl_backlog_size", context.settings().get(ReplicationDirectives.REPL_BACKLOG_SIZE));
    }

    public void describeRole(ReplyWriter reply) {
        primaryState().ifPresentOrElse(primary -> primary.describeRole(reply), () -> replicas.describeRole(reply));
    }

    private void become(@Nullable PrimaryState next) {
        primaryState().ifPresent(PrimaryState::end);
        stream.setRelays(next != null);
        context.keyspace().setHidesExpired(next != null);
        primaryState = next;
    }

    // What it waits to do is a write, or concerns replicas that are no longer this server's to wait for.
    private void unblock(Client client) {
        context.clients()
                .push(
                        client,
                        reply -> reply.error(
                                "UNBLOCKED force unblock from blocking operation, instance state changed (master -> replica?)"));
        context.events().forget(client);
        client.closeAfterReply();
    }
}
