package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Address;
import dev.thaw.config.Settings;
import java.util.List;
import java.util.Optional;

/** A connection to another node's client port, for requests that are each answered with one line. No method blocks. */
public interface PeerLink {
    /** Opens links. It asks the keyspace for a tick whenever one has news. */
    interface Connector {
        /** The settings are a copy, and say how to log in. */
        PeerLink connect(Address peer, Settings settings);
    }

    void send(List<Bytes> words);

    /** The size of the requests that have not been answered yet. */
    long unansweredBytes();

    /** The first error reply, or why the connection has ended. The link is then closed. */
    Optional<String> failure();

    void close();
}
