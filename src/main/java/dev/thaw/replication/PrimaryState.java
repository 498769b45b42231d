package dev.thaw.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Connection;
import dev.thaw.command.Command;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.persistence.ReplayFailures;
import dev.thaw.rdb.Metadata;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import dev.thaw.scripting.ScriptException;
import dev.thaw.stats.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a replica's engine knows of its primary, from one REPLICAOF to the next and over any number of connections. It
 * belongs to the keyspace's thread; the link that owns the socket names it by its {@link LinkId}.
 */
public final class PrimaryState {

    /**
     * What the link needs for one attempt to sync.
     *
     * @param settings a copy, which another thread may read
     * @param reached where a partial resync would start; empty if the data is not that of any replication stream
     * @param handsOver whether PSYNC is to make the other server the primary, as the last step of a failover
     * @param primaryId as in {@link LinkTerms}
     */
    public record SyncRequest(
            Settings settings, Optional<ReplicationOffset> reached, boolean handsOver, Optional<String> primaryId) {}

    /** ROLE shows these names in lower case. */
    private enum State {
        CONNECT,
        CONNECTING,
        SYNC,
        CONNECTED
    }

    private static final Logger LOG = LoggerFactory.getLogger(PrimaryState.class);
    private static final Pattern SINCE_REDIS_7 = Pattern.compile("([7-9]|\\d{2,})\\..*");

    private final ReplicationContext context;
    private final Replicas replicas;
    private final ReplicationStream stream;
    private final Divergence divergence;
    private final Failover failover;
    private final LinkId link;
    private final LinkTerms terms;
    // The requests of an open transaction, which advance the offset and are passed on only once it has run.
    private final List<Request> unfinished = new ArrayList<>();
    private State state = State.CONNECT;
    private @Nullable Runnable disconnect;
    private @Nullable Client client;
    private long transferredBytes;
    private OptionalLong lostAt = OptionalLong.empty();
    private BooleanSupplier aofMark = () -> true;
    private long markedOffset = -1;
    private long fsyncedOffset = -1;
    // False also while no snapshot has shown what the primary is.
    private boolean sendsOnlyEffects;
    private boolean ended;

    PrimaryState(
            ReplicationContext context,
            Replicas replicas,
            Divergence divergence,
            Failover failover,
            Address address,
            LinkTerms terms) {
        this.terms = terms;
        this.context = context;
        this.replicas = replicas;
        this.stream = replicas.stream();
        this.divergence = divergence;
        this.failover = failover;
        this.link = LinkId.random(address);
    }

    public Address address() {
        return link.primary();
    }

    public LinkId link() {
        return link;
    }

    public boolean hasEnded() {
        return ended;
    }

    public SyncRequest prepareSync() {
        state = State.CONNECTING;
        Settings copy = context.settings().copy();
        terms.adjustment().accept(copy);
        return new SyncRequest(
                copy,
                stream.isActive() && !divergence.isPresent()
                        ? Optional.of(stream.backlog().position())
                        : Optional.empty(),
                failover.isUnderWay(),
                terms.primaryId());
    }

    public void handOverRefused() {
        failover.abort("its target has refused to take over");
    }

    public void beginTransfer() {
        failover.finish();
        state = State.SYNC;
        transferredBytes = 0;
    }

    public void setTransferredBytes(long count) {
        transferredBytes = count;
    }

    /** The primary's snapshot has just taken the place of the data. */
    public void restartAt(ReplicationOffset position, Metadata snapshot) {
        state = State.CONNECTING;
        divergence.end(context.nanos());
        sendsOnlyEffects = snapshot.text("valkey-ver").isPresent()
                || snapshot.text("redis-ver")
                        .filter(SINCE_REDIS_7.asMatchPredicate())
                        .isPresent();
        stream.backlog().restartAt(position);
        stream.setDatabase(snapshot.selectedDatabase());
        stream.activate();
        aofMark = () -> true;
        markedOffset = -1;
        fsyncedOffset = -1;
    }

    /** Makes the connection's requests the replication stream with this id. Returns false if the data has been replaced since the handshake. */
    public boolean attach(Connection connection, String id) {
        failover.finish();
        if (state == State.CONNECT) {
            return false;
        }
        if (!stream.backlog().position().id().equals(id)) {
            stream.backlog().fork(id);
            replicas.dropAll("the replication id has changed");
        }
        context.keyspace().offerDatabase(stream.database());
        client = context.clients().add(connection, context.keyspace().database(stream.database()), context.nanos());
        client.trust();
        client.set(Client.Flag.PRIMARY, true);
        client.setReplies(Client.Replies.OFF);
        state = State.CONNECTED;
        LOG.info("Following {} from offset {}.", link.primary(), stream.offset());
        acknowledge();
        return true;
    }

    public void detach() {
        if (client != null) {
            context.clients().kill(client);
            client = null;
            lostAt = OptionalLong.of(context.nanos());
        }
        unfinished.clear();
        state = State.CONNECT;
    }

    /** Counts a request of the replication stream that has run, and passes it on to any replicas of this server. */
    public void applied(Client primary, Request request) {
        unfinished.add(request);
        if (!primary.transaction().isOpen()) {
            unfinished.forEach(done -> stream.add(done.words()));
            unfinished.clear();
            stream.setDatabase(primary.db().index());
        }
    }

    /** A request of the replication stream has been answered with an error. The command is null if it is unknown. */
    public void reportFailure(@Nullable Command command, Throwable failure, String error) {
        context.statistics().count(Counter.UNEXPECTED_ERROR_REPLIES);
        if (divergence.isPresent()) {
            return;
        }
        String name = command == null ? "command" : command.name();
        long offset = stream.pendingOffset();
        // A writable replica is meant to differ, and a full sync would undo its clients' writes.
        if (isWritable() || (command != null && primaryMetItToo(command, failure))) {
            LOG.warn("The primary's {} after offset {} failed: {}.", name, offset, Bytes.ofLatin1(error));
            return;
        }
        LOG.error(
                "The data now differs from the primary's, whose {} after offset {} failed: {}. A full sync follows in {} s.",
                name,
                offset,
                Bytes.ofLatin1(error),
                divergence.begin(context.nanos(), offset).toSeconds());
        replicas.dropAll("this server's data differs from its primary's");
    }

    public void acknowledge() {
        if (client != null) {
            RespWriter request = new RespWriter();
            request.bulks(Request.wordsOf(
                    "REPLCONF",
                    "ACK",
                    divergence.soundPartOf(stream.pendingOffset()),
                    fsyncedOffset < 0 ? List.of() : List.of("FACK", divergence.soundPartOf(fsyncedOffset))));
            context.clients().send(client, request.drain());
        }
    }

    boolean isConnected() {
        return client != null && !client.isClosing();
    }

    boolean isTransferring() {
        return state == State.SYNC;
    }

    void connectOnce(PrimaryConnector connector) {
        if (disconnect == null) {
            disconnect = connector.connect(link);
        }
    }

    /** Acknowledges to the primary, for WAITAOF, as soon as more of its stream has been fsynced to this server's AOF. */
    void watchAof() {
        if (isConnected() && aofMark.getAsBoolean()) {
            if (markedOffset > fsyncedOffset) {
                fsyncedOffset = markedOffset;
                acknowledge();
            }
            markedOffset = stream.pendingOffset();
            aofMark = context.persistence().aofMark();
        }
    }

    /** Drops the link of a diverged replica once its pause is over, but never inside a transaction. */
    void resyncIfDue() {
        if (isConnected() && unfinished.isEmpty() && divergence.isFullSyncDue(context.nanos())) {
            LOG.warn("Asking {} for a full sync, as the data differs from its own.", address());
            detach();
        }
    }

    void end() {
        ended = true;
        // The link is stopped first, or it would report the closing of its connection as a failure.
        if (disconnect != null) {
            disconnect.run();
        }
        detach();
    }

    void describe(BiConsumer<String, Object> fields) {
        fields.accept("master_host", address().host());
        fields.accept("master_port", address().port());
        fields.accept("master_link_status", isConnected() ? "up" : "down");
        fields.accept(
                "master_last_io_seconds_ago",
                client == null ? -1 : client.idleTime(context.nanos()).toSeconds());
        fields.accept("master_sync_in_progress", isTransferring() ? 1 : 0);
        fields.accept("slave_read_repl_offset", stream.offset());
        fields.accept("slave_repl_offset", stream.offset());
        if (isTransferring()) {
            fields.accept("master_sync_read_bytes", transferredBytes);
        }
        if (!isConnected()) {
            fields.accept(
                    "master_link_down_since_seconds", lostAt.isEmpty() ? -1 : context.secondsSince(lostAt.getAsLong()));
        }
        fields.accept("replica_diverged", divergence.isPresent() ? 1 : 0);
        fields.accept(
                "slave_priority",
                divergence.isPresent() ? 0 : context.settings().get(ReplicationDirectives.REPLICA_PRIORITY));
        fields.accept("slave_read_only", isWritable() ? 0 : 1);
        fields.accept("replica_announced", context.settings().get(ReplicationDirectives.REPLICA_ANNOUNCED) ? 1 : 0);
    }

    void describeRole(ReplyWriter reply) {
        reply.array(5).bulk("slave").bulk(address().host()).integer(address().port());
        reply.bulk(state.name().toLowerCase(Locale.ROOT)).integer(isConnected() ? stream.offset() : -1);
    }

    private boolean isWritable() {
        return !context.settings().get(ReplicationDirectives.REPLICA_READ_ONLY);
    }

    /** Only a script or a transaction is ever propagated in spite of an error, and only by an old server. */
    private boolean primaryMetItToo(Command command, Throwable failure) {
        return !sendsOnlyEffects
                && (failure instanceof ScriptException || !unfinished.isEmpty())
                && ReplayFailures.writerMetItToo(command, failure);
    }
}
