package dev.thaw.replication;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.config.Address;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.rdb.writer.Target;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One server that follows this one: in a full sync it waits for a snapshot and is sent that; then it gets the replication stream. */
final class Replica {
    /** INFO shows these names in lower case. */
    enum State {
        WAIT_BGSAVE,
        SEND_BULK,
        ONLINE
    }

    private static final Logger LOG = LoggerFactory.getLogger(Replica.class);
    private static final int PIECE = 256 * 1024;

    private final ReplicationContext context;
    private final Client client;
    // False for a replica that sent SYNC rather than PSYNC, which neither gets nor acknowledges offsets.
    private final boolean countsOffsets;
    private final Queue<ByteBuffer> withheld = new ArrayDeque<>();
    private State state = State.WAIT_BGSAVE;
    private @Nullable FullSyncSnapshot snapshot;
    private long snapshotSent;
    private long applied = -1;
    private long fsynced = -1;

    Replica(ReplicationContext context, Client client, boolean countsOffsets) {
        this.context = context;
        this.client = client;
        this.countsOffsets = countsOffsets;
        client.set(Client.Flag.REPLICA, true);
        client.setReplies(Client.Replies.OFF);
    }

    Client client() {
        return client;
    }

    State state() {
        return state;
    }

    boolean needsSnapshot() {
        return state == State.WAIT_BGSAVE && snapshot == null;
    }

    /** The form of snapshot that this replica reads. */
    Target target() {
        String[] release =
                client.labels().get(ClientLabels.Label.VALKEY_VERSION).latin1().split("\\.", -1);
        return release.length < 2
                ? Target.THAW
                : Target.forReplicaOfValkey(Integer.parseInt(release[0]), Integer.parseInt(release[1]));
    }

    boolean reads(FullSyncSnapshot shared) {
        return shared == snapshot;
    }

    void continueWith(String id, List<ByteBuffer> missed) {
        state = State.ONLINE;
        pass(line("+CONTINUE " + id + "\r\n"));
        missed.forEach(this::pass);
    }

    void startFrom(ReplicationOffset position, FullSyncSnapshot shared) {
        snapshot = shared;
        if (countsOffsets) {
            send(line("+FULLRESYNC " + position.id() + " " + position.offset() + "\r\n"));
        }
    }

    /** Queues a chunk of the replication stream. During a full sync it is withheld until the snapshot has been sent. */
    void pass(ByteBuffer chunk) {
        if (state == State.ONLINE || (snapshot != null && !wantsOnlySnapshot())) {
            withheld.add(chunk.duplicate());
            client.addWithheldBytes(chunk.remaining());
        }
    }

    /** Sends what is ready, and of a snapshot only as much as the socket is about to take. */
    void pump() {
        if (snapshot != null && snapshot.isReady()) {
            try {
                sendSome(snapshot.file());
            } catch (IOException failure) {
                drop("its snapshot could not be made or read (" + failure.getMessage() + ")");
            }
        }
        while (state == State.ONLINE && !withheld.isEmpty()) {
            client.addWithheldBytes(-withheld.element().remaining());
            send(withheld.remove());
        }
        if (!withheld.isEmpty()) {
            context.clients().flushSoon(client);
        }
    }

    /** Called once a second: sends a keep-alive to a replica that awaits its snapshot, and drops one that has timed out. */
    void keepInTouch() {
        if (state == State.WAIT_BGSAVE) {
            // Some clients that send SYNC stumble over a keep-alive, so a short wait has none.
            if (lag() >= 1) {
                send(line("\n"));
            }
        } else if ((countsOffsets || state == State.SEND_BULK)
                && lag() > context.settings().get(ReplicationDirectives.REPL_TIMEOUT)) {
            drop("it has been silent for longer than repl-timeout");
        }
    }

    void acknowledge(long appliedUpTo, long fsyncedUpTo) {
        applied = Math.max(applied, appliedUpTo);
        fsynced = Math.max(fsynced, fsyncedUpTo);
    }

    /** The offset -1, of a client that has written nothing, needs no acknowledgement but for the AOF. */
    boolean has(long offset, boolean inAof) {
        return state == State.ONLINE && (inAof ? fsynced >= Math.max(0, offset) : applied >= offset);
    }

    long offset() {
        return Math.max(0, applied);
    }

    /** The seconds since the replica last sent anything. */
    long lag() {
        return client.idleTime(context.nanos()).toSeconds();
    }

    Address address() {
        return Replicas.addressOf(client);
    }

    void drop(String reason) {
        LOG.warn("Dropping the replica {}, as {}.", address(), reason);
        context.clients().kill(client);
    }

    private void sendSome(FileChannel file) throws IOException {
        long size = file.size();
        if (state == State.WAIT_BGSAVE) {
            state = State.SEND_BULK;
            client.connection().onSent(context.wakeUp());
            send(line("$" + size + "\r\n"));
        }
        // The loop is bounded because a closed connection always reports an empty buffer, and would take the whole
        // file.
        for (int i = 0; i < 2 && snapshotSent < size && client.connection().unsentBytes() <= PIECE; i++) {
            ByteBuffer piece = ByteBuffer.allocate((int) Math.min(PIECE, size - snapshotSent));
            snapshotSent += Math.max(0, file.read(piece, snapshotSent));
            client.noteActivity(context.nanos());
            send(piece.flip());
        }
        if (snapshotSent == size) {
            LOG.info(
                    "Sent a snapshot of {} bytes to {}.",
                    size,
                    client.connection().remoteText());
            client.connection().onSent(() -> {});
            snapshot = null;
            state = State.ONLINE;
            client.set(Client.Flag.CLOSING, client.isClosing() || wantsOnlySnapshot());
        }
    }

    private boolean wantsOnlySnapshot() {
        return client.labels().get(ClientLabels.Label.SNAPSHOT_ONLY).is("1");
    }

    private void send(ByteBuffer bytes) {
        context.clients().send(client, bytes);
    }

    private static ByteBuffer line(String text) {
        return ByteBuffer.wrap(text.getBytes(US_ASCII));
    }
}
