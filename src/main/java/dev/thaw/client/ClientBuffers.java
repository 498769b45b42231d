package dev.thaw.client;

import dev.thaw.stats.Counter;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/** The memory that all clients' buffers take, and who is cut off when that is too much. */
public final class ClientBuffers {
    private static final long MAX_LINGER = Duration.ofMinutes(1).toNanos();
    private static final long MIN_WORTH_EVICTING = 8 * 1024;

    private final Clients clients;
    private final Collection<Client> connected;
    // Connections that have been closed with replies unread, and since when.
    private final Map<Connection, Long> lingering = new HashMap<>();
    // The sum of the clients' buffers. It errs high, since sockets drain them unnoticed.
    private long bufferedBytes;
    private long linkBytes;

    ClientBuffers(Clients clients, Collection<Client> connected) {
        this.clients = clients;
        this.connected = connected;
    }

    /** About what the buffers take. It may be too high, as they drain unnoticed. */
    public long bytes() {
        Client current = clients.current();
        return bufferedBytes
                + linkBytes
                + (current == null ? 0 : current.writer().size());
    }

    /** Makes {@link #bytes} exact. Replicas share their chunks, so only the one furthest behind counts. */
    public void recountAll() {
        bufferedBytes = lingeringBytes();
        linkBytes = 0;
        for (Client client : connected) {
            client.recountBuffers();
            bufferedBytes += client == clients.current() ? client.inputBytes() : client.bufferedBytes();
            linkBytes = client.isLink() ? Math.max(linkBytes, client.inputBytes() + client.outputBytes()) : linkBytes;
        }
    }

    /** Frees about so much memory by cutting off those who hold the most, whatever their limits and flags. Returns how much they held. */
    public long evictToFree(long bytes) {
        abortLingering();
        ToLongFunction<Client> held = client -> client.inputBytes() + client.outputBytes();
        long freed = 0;
        for (Client client : connected.stream()
                .filter(client -> client != clients.current() && held.applyAsLong(client) >= MIN_WORTH_EVICTING)
                .map(client -> Map.entry(client, held.applyAsLong(client)))
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList()) {
            if (freed < bytes) {
                freed += held.applyAsLong(client);
                clients.evictClient(
                        client, Counter.EVICTED_CLIENTS, "holds the most while the heap is about to run out");
            }
        }
        recountAll();
        return freed;
    }

    /** Counts one client afresh, and holds the sum to maxmemory-clients. */
    void recount(Client client, long limit) {
        bufferedBytes += client.recountBuffers();
        if (bufferedBytes > limit) {
            shed(limit);
        }
    }

    void linger(Connection closed, long nanos) {
        lingering.put(closed, nanos);
    }

    /** Forgets the closed connections that have been read to their end, and drops those that have taken too long. */
    void endLingering(long nanos) {
        lingering.entrySet().removeIf(closing -> {
            Connection connection = closing.getKey();
            if (nanos - closing.getValue() > MAX_LINGER) {
                connection.end(Connection.State.ABORT);
            }
            return connection.unsentBytes() == 0 || connection.state() == Connection.State.ABORT;
        });
    }

    /** Cuts off first the connections that have closed with replies unread, and then the largest. */
    private void shed(long limit) {
        connected.forEach(Client::recountBuffers);
        bufferedBytes = connected.stream().mapToLong(Client::bufferedBytes).sum();
        long left = lingeringBytes();
        if (bufferedBytes + left > limit) {
            abortLingering();
        } else {
            bufferedBytes += left;
        }
        while (bufferedBytes > limit) {
            Client largest = connected.stream()
                    .filter(client -> client != clients.current() && !client.is(Client.Flag.NO_EVICT))
                    .max(Comparator.comparingLong(Client::bufferedBytes))
                    .orElse(null);
            if (largest == null || largest.bufferedBytes() == 0) {
                return;
            }
            bufferedBytes -= largest.bufferedBytes();
            clients.evictClient(
                    largest,
                    Counter.EVICTED_CLIENTS,
                    "holds the most while all clients' buffers are over maxmemory-clients");
        }
    }

    private long lingeringBytes() {
        return lingering.keySet().stream().mapToLong(Connection::unsentBytes).sum();
    }

    private void abortLingering() {
        lingering.keySet().forEach(connection -> connection.end(Connection.State.ABORT));
        lingering.clear();
    }
}
