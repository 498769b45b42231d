package dev.thaw.command;

import dev.thaw.keyspace.Database;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connected clients, and the way from their writers to their connections. */
public final class Clients {
    private static final Logger LOG = LoggerFactory.getLogger(Clients.class);

    /** The most that one client may have waiting, as unread replies or as requests that cannot run yet. */
    private static final long MAX_BUFFERED =
            Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 4);

    private final Map<Connection, Client> byConnection = new LinkedHashMap<>();
    private final Statistics statistics;
    private long lastId;

    Clients(Statistics statistics) {
        this.statistics = statistics;
    }

    /** Oldest first. */
    public List<Client> all() {
        return List.copyOf(byConnection.values());
    }

    public int count() {
        return byConnection.size();
    }

    @Nullable
    Client of(Connection connection) {
        return byConnection.get(connection);
    }

    Client add(Connection connection, Database db) {
        Client client = new Client(++lastId, connection, db);
        byConnection.put(connection, client);
        statistics.count(Counter.TOTAL_CONNECTIONS_RECEIVED);
        return client;
    }

    /** Moves what has been written for a client to its outbox, and ends the connection if that is due. */
    void flush(Client client) {
        Connection connection = client.connection();
        if (connection.state() != Connection.State.OPEN) {
            return;
        }
        // One reply may be of any size; the limit is for those that pile up behind it.
        if (connection.unsentBytes() > MAX_BUFFERED || client.backlog().weight() > MAX_BUFFERED) {
            LOG.warn(
                    "Closing client {}, which has over {} MB of requests or replies waiting.",
                    client.id(),
                    MAX_BUFFERED >> 20);
            end(client, Connection.State.ABORT);
            return;
        }
        if (client.writer().size() > 0) {
            statistics.add(Counter.TOTAL_NET_OUTPUT_BYTES, client.writer().size());
            connection.add(client.writer().drain());
        }
        if (client.isClosing()) {
            end(client, Connection.State.CLOSE);
        }
    }

    void end(Client client, Connection.State how) {
        client.closeAfterReply();
        byConnection.remove(client.connection());
        client.connection().end(how);
    }
}
