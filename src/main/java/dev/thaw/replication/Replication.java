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
    private final Divergence divergence = new Divergence();
    private final Failover failover;
    private @Nullable PrimaryState primaryState;
    private long keptInTouchAt;
    private long pingedAt;
    private boolean connects = true;

    public Replication(ReplicationContext context, PrimaryConnector connector) {
        this.context = context;
        this.connector = connector;
        this.replicas = new Replicas(context);
        this.stream = replicas.stream();
        this.failover = new Failover(context, this);
        this.keptInTouchAt = context.nanos();
        this.pingedAt = keptInTouchAt;
        context.settings().get(ReplicationDirectives.REPLICAOF).ifPresent(this::follow);
    }

    public Replicas replicas() {
        return replicas;
    }

    public Failover failover() {
        return failover;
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

    /** Whether it is a replica that has failed to apply a command of its primary, and has had no full sync since. */
    public boolean hasDiverged() {
        return divergence.isPresent();
    }

    /** The replication offset, counting writes that have not yet been flushed to replicas. */
    public long offset() {
        return stream.pendingOffset();
    }

    public void follow(Address primary) {
        context.settings().set(ReplicationDirectives.REPLICAOF, primary.host() + " " + primary.port());
        follow(primary, LinkTerms.NONE, true);
    }

    /** As {@link #follow(Address)}, but leaves the settings alone. A replica that does not connect keeps its data as it is. */
    public void follow(Address primary, LinkTerms terms, boolean connects) {
        LOG.info(
                connects ? "This server is now a replica of {}." : "This replica does not follow {} for now.", primary);
        this.connects = connects;
        become(new PrimaryState(context, replicas, divergence, failover, primary, terms));
        context.clients().all().stream()
                .filter(client -> client.is(Client.Flag.BLOCKED)
                        && !client.lastCommand().orElse("").startsWith("cluster|"))
                .forEach(this::unblock);
        context.wakeUp().run();
    }

    public void promote() {
        if (primaryState != null) {
            become(null);
            context.settings().set(ReplicationDirectives.REPLICAOF, "");
            if (divergence.isPresent()) {
                LOG.error(
                        "Promoting a replica whose data differs from its primary's; whoever follows it gets that data.");
                divergence.end(context.nanos());
                changeReplicationId();
            } else {
                stream.backlog().fork(ReplicationOffset.randomId());
                replicas.dropAll("the replication id has changed");
            }
            LOG.info("This server is now a primary, from offset {}.", stream.offset());
        }
    }

    /** Call this when the data has been replaced outside the replication stream. It forces a full sync on every link. */
    public void changeReplicationId() {
        replicas.dropAll("the data has been replaced");
        stream.backlog().restartAt(new ReplicationOffset(ReplicationOffset.randomId(), stream.offset()));
        if (primaryState != null && !primaryState.isTransferring()) {
            primaryState.detach();
        }
    }

    /** Does the periodic work of replication. Call it only between requests, and not during a load. */
    public void tick() {
        replicas.tick();
        failover.tick();
        context.events().blocked().signalKeyless();
        // The handshake tells the primary this server's port, which is not known until the server listens.
        if (primaryState != null
                && connects
                && context.settings().get(Directives.PORT) + context.settings().get(NetworkDirectives.TLS_PORT) > 0) {
            primaryState.connectOnce(connector);
            primaryState.watchAof();
        }
        primaryState().ifPresent(PrimaryState::resyncIfDue);
        if (context.secondsSince(keptInTouchAt) >= 1) {
            keptInTouchAt = context.nanos();
            replicas.keepInTouch();
            primaryState().ifPresent(PrimaryState::acknowledge);
        }
        if (primaryState == null
                && !failover.isUnderWay()
                && context.secondsSince(pingedAt)
                        >= context.settings().get(ReplicationDirectives.REPL_PING_REPLICA_PERIOD)) {
            pingedAt = context.nanos();
            replicas.ping();
        }
    }

    /** Sends the replicas the part of the replication stream that has built up. */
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
        fields.accept("master_failover_state", failover.state());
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

    // A blocked client cannot go on waiting on a replica: it waits either to write, or in WAIT for the former primary's
    // replicas. A CLUSTER command that waits for the map may be the very one that has asked for this.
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
