package dev.thaw.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Connection;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import dev.thaw.stats.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The following of one primary, over any number of connections. Once it has ended, it ignores what a connection
 * still tells it.
 */
public final class PrimaryState {

    /**
     * What a connection starts from.
     *
     * @param settings a copy, which another thread may read
     * @param reached empty if the data has no known history
     */
    public record SyncRequest(Settings settings, Optional<ReplicationOffset> reached) {}

    /** Named as by ROLE. */
    private enum State {
        CONNECT,
        CONNECTING,
        SYNC,
        CONNECTED
    }

    private static final Logger LOG = LoggerFactory.getLogger(PrimaryState.class);

    private final ReplicationContext context;
    private final Replicas replicas;
    private final ReplicationStream stream;
    private final Address address;
    // The requests of a transaction count, and are passed on, only once it has run.
    private final List<Request> unfinished = new ArrayList<>();
    private State state = State.CONNECT;
    private @Nullable Runnable disconnect;
    private @Nullable Client client;
    private LongSupplier transferred = () -> 0;
    private OptionalLong lostAt = OptionalLong.empty();
    private BooleanSupplier aofMark = () -> true;
    private long markedOffset = -1;
    private long fsyncedOffset = -1;
    private boolean ended;

    PrimaryState(ReplicationContext context, Replicas replicas, Address address) {
        this.context = context;
        this.replicas = replicas;
        this.stream = replicas.stream();
        this.address = address;
    }

    public Address address() {
        return address;
    }

    public boolean hasEnded() {
        return ended;
    }

    public SyncRequest prepareSync() {
        state = ended ? state : State.CONNECTING;
        return new SyncRequest(
                context.settings().copy(),
                stream.isActive() ? Optional.of(stream.backlog().position()) : Optional.empty());
    }

    /** The supplier counts the bytes that have come. */
    public void beginTransfer(LongSupplier progress) {
        state = ended ? state : State.SYNC;
        transferred = progress;
    }

    /** The primary's snapshot has just taken the place of the data. */
    public void restartAt(ReplicationOffset position, int db) {
        state = State.CONNECTING;
        stream.backlog().restartAt(position);
        stream.setDatabase(db);
        stream.activate();
        aofMark = () -> true;
        markedOffset = -1;
        fsyncedOffset = -1;
    }

    /** From now on the connection's requests are the stream of this id. Returns false if the attempt is void. */
    public boolean attach(Connection connection, String id) {
        if (state == State.CONNECT) {
            return false;
        }
        if (!stream.backlog().position().id().equals(id)) {
            stream.backlog().fork(id);
            replicas.dropAll("the stream has a new id");
        }
        context.keyspace().offerDatabase(stream.database());
        client = context.clients().add(connection, context.keyspace().database(stream.database()), context.nanos());
        client.trust();
        client.set(Client.Flag.PRIMARY, true);
        client.setReplies(Client.Replies.OFF);
        state = State.CONNECTED;
        LOG.info("Following {} from offset {}.", address, stream.offset());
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

    /** A request of the stream has been dealt with. */
    public void applied(Client primary, Request request) {
        unfinished.add(request);
        if (!primary.transaction().isOpen()) {
            unfinished.forEach(done -> stream.add(done.words()));
            unfinished.clear();
            stream.setDatabase(primary.db().index());
        }
    }

    public void reportFailure(String command, String error) {
        context.statistics().count(Counter.UNEXPECTED_ERROR_REPLIES);
        LOG.error(
                "The data may now differ from the primary's, whose {} after offset {} failed: {}.",
                command,
                stream.pendingOffset(),
                Bytes.ofLatin1(error));
    }

    public void acknowledge() {
        if (client != null) {
            RespWriter request = new RespWriter();
            request.bulks(Request.wordsOf(
                    "REPLCONF",
                    "ACK",
                    stream.pendingOffset(),
                    fsyncedOffset < 0 ? List.of() : List.of("FACK", fsyncedOffset)));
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
            disconnect = connector.connect(this);
        }
    }

    /** Tells the primary as soon as more of its stream is safe in the log. */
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

    void end() {
        ended = true;
        detach();
        if (disconnect != null) {
            disconnect.run();
        }
    }

    void describe(BiConsumer<String, Object> fields) {
        fields.accept("master_host", address.host());
        fields.accept("master_port", address.port());
        fields.accept("master_link_status", isConnected() ? "up" : "down");
        fields.accept(
                "master_last_io_seconds_ago",
                client == null ? -1 : client.idleTime(context.nanos()).toSeconds());
        fields.accept("master_sync_in_progress", isTransferring() ? 1 : 0);
        fields.accept("slave_read_repl_offset", stream.offset());
        fields.accept("slave_repl_offset", stream.offset());
        if (isTransferring()) {
            fields.accept("master_sync_read_bytes", transferred.getAsLong());
        }
        if (!isConnected()) {
            fields.accept(
                    "master_link_down_since_seconds", lostAt.isEmpty() ? -1 : context.secondsSince(lostAt.getAsLong()));
        }
        fields.accept("slave_priority", context.settings().get(ReplicationDirectives.REPLICA_PRIORITY));
        fields.accept("slave_read_only", 1);
        fields.accept("replica_announced", context.settings().get(ReplicationDirectives.REPLICA_ANNOUNCED) ? 1 : 0);
    }

    void describeRole(ReplyWriter reply) {
        reply.array(5).bulk("slave").bulk(address.host()).integer(address.port());
        reply.bulk(state.name().toLowerCase(Locale.ROOT)).integer(isConnected() ? stream.offset() : -1);
    }
}
