package dev.thaw.command.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.client.Client;
import dev.thaw.command.client.Connection;
import dev.thaw.command.events.Effects;
import dev.thaw.command.stats.Counter;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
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
public final class Upstream {

    /**
     * What a connection starts from.
     *
     * @param settings a copy, which another thread may read
     * @param reached empty if the data has no known history
     */
    public record Greeting(Settings settings, Optional<Position> reached) {}

    /** Named as by ROLE. */
    private enum State {
        CONNECT,
        CONNECTING,
        SYNC,
        CONNECTED
    }

    private static final Logger LOG = LoggerFactory.getLogger(Upstream.class);

    private final Surroundings server;
    private final Replicas replicas;
    private final Feed feed;
    private final Address address;
    // The requests of a transaction count, and are passed on, only once it has run.
    private final List<Request> unfinished = new ArrayList<>();
    private State state = State.CONNECT;
    private @Nullable Runnable hangUp;
    private @Nullable Client client;
    private LongSupplier transferred = () -> 0;
    private OptionalLong lostAt = OptionalLong.empty();
    private BooleanSupplier logMark = () -> true;
    private long markedOffset = -1;
    private long loggedOffset = -1;
    private boolean ended;

    Upstream(Surroundings server, Replicas replicas, Address address) {
        this.server = server;
        this.replicas = replicas;
        this.feed = replicas.feed();
        this.address = address;
    }

    public Address address() {
        return address;
    }

    public boolean hasEnded() {
        return ended;
    }

    public Greeting greet() {
        state = ended ? state : State.CONNECTING;
        return new Greeting(
                server.settings().copy(),
                feed.isActive() ? Optional.of(feed.history().position()) : Optional.empty());
    }

    /** The supplier counts the bytes that have come. */
    public void beginTransfer(LongSupplier progress) {
        state = ended ? state : State.SYNC;
        transferred = progress;
    }

    /** The primary's snapshot has just taken the place of the data. */
    public void restartAt(Position position, int db) {
        state = State.CONNECTING;
        feed.history().restartAt(position);
        feed.setDatabase(db);
        feed.activate();
        logMark = () -> true;
        markedOffset = -1;
        loggedOffset = -1;
    }

    /** From now on the connection's requests are the stream of this id. Returns false if the attempt is void. */
    public boolean attach(Connection connection, String id) {
        if (state == State.CONNECT) {
            return false;
        }
        if (!feed.history().position().id().equals(id)) {
            feed.history().fork(id);
            replicas.dropAll("the stream has a new id");
        }
        server.keyspace().offerDatabase(feed.database());
        client = server.clients().add(connection, server.keyspace().database(feed.database()), server.nanos());
        client.logIn(null, true);
        client.set(Client.Mark.PRIMARY, true);
        client.setReplies(Client.Replies.OFF);
        state = State.CONNECTED;
        LOG.info("Following {} from offset {}.", address, feed.offset());
        acknowledge();
        return true;
    }

    public void detach() {
        if (client != null) {
            server.clients().kill(client);
            client = null;
            lostAt = OptionalLong.of(server.nanos());
        }
        unfinished.clear();
        state = State.CONNECT;
    }

    /** A request of the stream has been dealt with. */
    public void applied(Client primary, Request request) {
        unfinished.add(request);
        if (!primary.transaction().isOpen()) {
            unfinished.forEach(done -> feed.add(done.words()));
            unfinished.clear();
            feed.setDatabase(primary.db().index());
        }
    }

    public void reportFailure(String command, String error) {
        server.statistics().count(Counter.UNEXPECTED_ERROR_REPLIES);
        LOG.error(
                "The data may now differ from the primary's, whose {} after offset {} failed: {}.",
                command,
                feed.pendingOffset(),
                Bytes.ofLatin1(error));
    }

    public void acknowledge() {
        if (client != null) {
            RespWriter request = new RespWriter();
            request.bulks(Effects.words(
                    "REPLCONF",
                    "ACK",
                    feed.pendingOffset(),
                    loggedOffset < 0 ? List.of() : List.of("FACK", loggedOffset)));
            server.clients().send(client, request.drain());
        }
    }

    boolean isConnected() {
        return client != null && !client.isClosing();
    }

    boolean isTransferring() {
        return state == State.SYNC;
    }

    void dialOnce(Dialer dialer) {
        if (hangUp == null) {
            hangUp = dialer.dial(this);
        }
    }

    /** Tells the primary as soon as more of its stream is safe in the log. */
    void watchLog() {
        if (isConnected() && logMark.getAsBoolean()) {
            if (markedOffset > loggedOffset) {
                loggedOffset = markedOffset;
                acknowledge();
            }
            markedOffset = feed.pendingOffset();
            logMark = server.archive().logMark();
        }
    }

    void end() {
        ended = true;
        detach();
        if (hangUp != null) {
            hangUp.run();
        }
    }

    void describe(BiConsumer<String, Object> fields) {
        fields.accept("master_host", address.host());
        fields.accept("master_port", address.port());
        fields.accept("master_link_status", isConnected() ? "up" : "down");
        fields.accept(
                "master_last_io_seconds_ago",
                client == null ? -1 : client.idleTime(server.nanos()).toSeconds());
        fields.accept("master_sync_in_progress", isTransferring() ? 1 : 0);
        fields.accept("slave_read_repl_offset", feed.offset());
        fields.accept("slave_repl_offset", feed.offset());
        if (isTransferring()) {
            fields.accept("master_sync_read_bytes", transferred.getAsLong());
        }
        if (!isConnected()) {
            fields.accept(
                    "master_link_down_since_seconds", lostAt.isEmpty() ? -1 : server.secondsSince(lostAt.getAsLong()));
        }
        fields.accept("slave_priority", server.settings().get(ReplicationDirectives.REPLICA_PRIORITY));
        fields.accept("slave_read_only", 1);
        fields.accept("replica_announced", server.settings().get(ReplicationDirectives.REPLICA_ANNOUNCED) ? 1 : 0);
    }

    void describeRole(ReplyWriter reply) {
        reply.array(5).bulk("slave").bulk(address.host()).integer(address.port());
        reply.bulk(state.name().toLowerCase(Locale.ROOT)).integer(isConnected() ? feed.offset() : -1);
    }
}
