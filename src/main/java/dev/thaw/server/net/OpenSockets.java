package dev.thaw.server.net;

import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.io.Inet;

/**
 * Counts the connections that hold a descriptor. It watches the sockets themselves, since one can outlive both its client
 * and its stream while a last reply or a TLS handshake waits for the peer. Thread-safe.
 */
final class OpenSockets extends Inet.AbstractSocketOption {
    private static final int MIN_SWEEP = 64;

    private final long limit;
    private final List<Socket> sockets = new ArrayList<>();
    private int sweepAt = MIN_SWEEP;

    OpenSockets(long limit) {
        this.limit = limit;
    }

    @Override
    public synchronized void afterConnect(Socket socket) {
        sockets.add(socket);
    }

    synchronized boolean hasRoom() {
        if (sockets.size() >= Math.min(limit, sweepAt)) {
            sockets.removeIf(Socket::isClosed);
            sweepAt = Math.max(MIN_SWEEP, 2 * sockets.size());
        }
        return sockets.size() < limit;
    }
}
