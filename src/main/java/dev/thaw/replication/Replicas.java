package dev.thaw.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.rdb.writer.Target;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.stats.Counter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The servers that follow this one. Those that need a full sync at the same time share one snapshot. */
public final class Replicas {
    private static final Logger LOG = LoggerFactory.getLogger(Replicas.class);

    private final ReplicationContext context;
    private final ReplicationStream stream;
    private final List<Replica> replicas = new ArrayList<>();
    private final List<FullSyncSnapshot> snapshots = new ArrayList<>();

    Replicas(ReplicationContext context) {
        this.context = context;
        this.stream = new ReplicationStream(context, chunk -> replicas.forEach(replica -> replica.pass(chunk)));
    }

    /** Makes a replica of a client that has sent PSYNC with a position, or SYNC with none. */
    public void add(Client client, Optional<ReplicationOffset> reached) {
        ReplicationBacklog backlog = stream.backlog();
        Replica replica = new Replica(context, client, reached.isPresent());
        replicas.add(replica);
        Optional<List<ByteBuffer>> missed =
                reached.filter(unused -> stream.isActive()).flatMap(backlog::since);
        if (missed.isPresent()) {
            context.statistics().count(Counter.SYNC_PARTIAL_OK);
            LOG.info(
                    "The replica {} gets a partial resync from offset {}.",
                    replica.address(),
                    reached.orElseThrow().offset());
            replica.continueWith(backlog.position().id(), missed.get());
            return;
        }
        context.statistics().count(Counter.SYNC_FULL);
        if (reached.filter(position -> !position.id().equals("?")).isPresent()) {
            context.statistics().count(Counter.SYNC_PARTIAL_ERR);
        }
        LOG.info("The replica {} needs a full sync.", replica.address());
        context.wakeUp().run();
    }

    public void acknowledge(Client client, long appliedUpTo, long fsyncedUpTo) {
        connected()
                .filter(replica -> replica.client() == client)
                .forEach(replica -> replica.acknowledge(appliedUpTo, fsyncedUpTo));
        context.events().blocked().signalKeyless();
    }

    public long count() {
        return connected().count();
    }

    public void askForAcknowledgements() {
        if (connected().findAny().isPresent()) {
            stream.add(Request.wordsOf("REPLCONF", "GETACK", "*"));
        }
    }

    public long countWith(long offset, boolean inAof) {
        return connected().filter(replica -> replica.has(offset, inAof)).count();
    }

    /** Whether the replica that announces this address has confirmed the stream up to an offset. */
    public boolean has(Address address, long offset) {
        return connected().anyMatch(replica -> replica.address().equals(address) && replica.has(offset, false));
    }

    public boolean isConnected(Address address) {
        return connected().anyMatch(replica -> replica.address().equals(address));
    }

    /** The address that a client has announced with REPLCONF, as far as it has. */
    public static Address addressOf(Client client) {
        Bytes host = client.labels().get(ClientLabels.Label.ANNOUNCED_HOST);
        String remote = client.connection().remoteText().replaceAll("[\\[\\]]|:\\d+$", "");
        return new Address(host.isEmpty() ? remote : host.latin1(), (int)
                Integers.parse(client.labels().get(ClientLabels.Label.ANNOUNCED_PORT))
                        .orElse(0));
    }

    /** Whether enough replicas are in touch to satisfy min-replicas-to-write. */
    public boolean areEnough() {
        return !areRequired() || countInTouch() >= context.settings().get(ReplicationDirectives.MIN_REPLICAS_TO_WRITE);
    }

    ReplicationStream stream() {
        return stream;
    }

    void flush() {
        stream.flush();
        if (!replicas.isEmpty()) {
            replicas.removeIf(replica -> replica.client().isClosing());
            context.events().effects().forward(() -> replicas.forEach(Replica::pump));
        }
    }

    /** Starts any full sync that is due. Call it only between requests, when the data matches the replication offset. */
    void tick() {
        snapshots.removeIf(this::closeIfUnread);
        Target target = connected()
                .filter(Replica::needsSnapshot)
                .map(Replica::target)
                .findFirst()
                .orElse(null);
        if (target != null) {
            ReplicationOffset position = stream.cut();
            context.persistence()
                    .snapshotForFullSync(
                            target,
                            Map.of(
                                    "repl-stream-db",
                                    stream.database(),
                                    "repl-id",
                                    position.id(),
                                    "repl-offset",
                                    position.offset()))
                    .map(FullSyncSnapshot::new)
                    .ifPresent(snapshot -> {
                        snapshots.add(snapshot);
                        connected()
                                .filter(replica -> replica.needsSnapshot()
                                        && replica.target().equals(target))
                                .forEach(replica -> replica.startFrom(position, snapshot));
                    });
        }
    }

    void keepInTouch() {
        connected().forEach(Replica::keepInTouch);
    }

    void ping() {
        if (connected().findAny().isPresent()) {
            stream.add(Request.wordsOf("PING"));
        }
    }

    /** Disconnects every replica. Each reconnects by itself, and so learns of a new replication id. */
    public void dropAll(String reason) {
        connected().forEach(replica -> replica.drop(reason));
    }

    /** Call this only once no snapshot is being written, or its file would stay open. */
    void close() {
        flush();
        replicas.clear();
        snapshots.removeIf(this::closeIfUnread);
    }

    void describe(BiConsumer<String, Object> fields) {
        List<Replica> listed = connected().toList();
        fields.accept("connected_slaves", listed.size());
        if (areRequired()) {
            fields.accept("min_slaves_good_slaves", countInTouch());
        }
        for (int i = 0; i < listed.size(); i++) {
            Replica replica = listed.get(i);
            fields.accept(
                    "slave" + i,
                    "ip=" + replica.address().host() + ",port="
                            + replica.address().port() + ",state="
                            + replica.state().name().toLowerCase(Locale.ROOT) + ",offset=" + replica.offset() + ",lag="
                            + replica.lag());
        }
    }

    void describeRole(ReplyWriter reply) {
        List<Replica> listed = online().toList();
        reply.array(3).bulk("master").integer(stream.offset()).array(listed.size());
        listed.forEach(replica -> reply.bulks(
                Request.wordsOf(replica.address().host(), replica.address().port(), replica.offset())));
    }

    private boolean areRequired() {
        return context.settings().get(ReplicationDirectives.MIN_REPLICAS_TO_WRITE) > 0
                && context.settings().get(ReplicationDirectives.MIN_REPLICAS_MAX_LAG) > 0;
    }

    private long countInTouch() {
        return online().filter(
                        replica -> replica.lag() <= context.settings().get(ReplicationDirectives.MIN_REPLICAS_MAX_LAG))
                .count();
    }

    Stream<Replica> connected() {
        return replicas.stream().filter(replica -> !replica.client().isClosing());
    }

    private Stream<Replica> online() {
        return connected().filter(replica -> replica.state() == Replica.State.ONLINE);
    }

    private boolean closeIfUnread(FullSyncSnapshot snapshot) {
        boolean unread = snapshot.isReady() && connected().noneMatch(replica -> replica.reads(snapshot));
        if (unread) {
            snapshot.close();
        }
        return unread;
    }
}
