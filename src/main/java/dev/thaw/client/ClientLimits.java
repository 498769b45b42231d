package dev.thaw.client;

import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.OutputLimits;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.memory.Heap;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestLimits;
import java.time.Duration;

/** What the settings allow clients to hold, and for how long. */
final class ClientLimits {

    private static final long OUTPUT_BEFORE_LOGIN = 64 * 1024;
    private static final long MIN_REPLICA_OUTPUT = 1 << 20;

    private final long shareOfHeap;
    private final long input;
    private final long total;
    private final OutputLimits output;
    private final long replicaOutput;
    private final long idleSeconds;
    private final RequestLimits requests;

    /** All clients' buffers together may take a quarter of the heap, whatever the settings say. */
    ClientLimits(Settings settings, Heap heap) {
        this.shareOfHeap = heap.capacity() / 4;
        long together = settings.get(NetworkDirectives.MAXMEMORY_CLIENTS).of(settings.get(Directives.MAXMEMORY));
        this.total = together == 0 ? shareOfHeap : Math.min(together, shareOfHeap);
        this.input = Math.min(settings.get(NetworkDirectives.CLIENT_QUERY_BUFFER_LIMIT), shareOfHeap);
        this.output = settings.get(NetworkDirectives.CLIENT_OUTPUT_BUFFER_LIMIT);
        // A replica must be able to take the whole replication backlog, and a few pieces of a snapshot.
        long least = Math.max(
                MIN_REPLICA_OUTPUT, 2 * Math.min(shareOfHeap, settings.get(ReplicationDirectives.REPL_BACKLOG_SIZE)));
        long stated = output.of("slave").hard();
        this.replicaOutput = Math.min(shareOfHeap, stated == 0 ? Long.MAX_VALUE : Math.max(stated, least));
        this.idleSeconds = settings.get(NetworkDirectives.TIMEOUT);
        this.requests = new RequestLimits(
                input / Request.WEIGHT_OF_WORD,
                Math.min(input, settings.get(NetworkDirectives.PROTO_MAX_BULK_LEN)),
                true);
    }

    RequestLimits requests() {
        return requests;
    }

    long total() {
        return total;
    }

    /**
     * The most output that one client may have, so that a reply which would cost it its connection is refused instead.
     */
    long replyLimit() {
        return shareOfHeap;
    }

    boolean hasTooMuchInput(Client client) {
        return client.inputBytes() > input && !client.is(Client.Flag.PRIMARY);
    }

    boolean hasTooMuchOutput(Client client) {
        if (client.isLink()) {
            return client.outputBytes() > replicaOutput;
        }
        long hard = client.connection().limits().authenticated()
                ? outputLimitOf(client).hard()
                : OUTPUT_BEFORE_LOGIN;
        return hard > 0 && client.outputBytes() > hard;
    }

    boolean hasLaggedTooLong(Client client, long nanos) {
        OutputLimits.Limit limit = outputLimitOf(client);
        return client.timeLagging(limit.soft() > 0 && client.outputBytes() > limit.soft(), nanos)
                        .compareTo(Duration.ofSeconds(limit.seconds()))
                > 0;
    }

    boolean hasIdledTooLong(Client client, long nanos) {
        boolean waits = !client.type().equals("normal")
                || client.is(Client.Flag.BLOCKED)
                || client.is(Client.Flag.MONITOR)
                || client.pendingRequests().peek() != null;
        return idleSeconds > 0 && !waits && client.idleTime(nanos).toSeconds() >= idleSeconds;
    }

    private OutputLimits.Limit outputLimitOf(Client client) {
        return output.of(client.type());
    }
}
