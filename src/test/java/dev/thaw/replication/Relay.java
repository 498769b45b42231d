package dev.thaw.replication;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Passes loopback connections on to a port, until the test cuts them. */
final class Relay implements AutoCloseable {
    private static final int NOWHERE = 0;

    private final ServerSocket listener = Unchecked.get(() -> new ServerSocket(0, 8, InetAddress.getLoopbackAddress()));
    private final List<Socket> sockets = new ArrayList<>();
    private int target;

    Relay(int target) {
        this.target = target;
        inBackground(() -> {
            while (true) {
                link(listener.accept());
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Until {@link #mend}, whoever connects is hung up on. */
    synchronized void cut() {
        target = NOWHERE;
        sockets.forEach(socket -> Unchecked.run(socket::close));
        sockets.clear();
    }

    synchronized void mend(int port) {
        target = port;
    }

    @Override
    public void close() {
        Unchecked.run(listener::close);
        cut();
    }

    private synchronized void link(Socket caller) throws IOException {
        if (target == NOWHERE) {
            caller.close();
            return;
        }
        Socket called = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.addAll(List.of(caller, called));
        inBackground(() -> copy(caller, called));
        inBackground(() -> copy(called, caller));
    }

    private static void copy(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        }
    }

    private static void inBackground(Unchecked.Action work) {
        Thread thread = new Thread(() -> Unchecked.run(work));
        thread.setUncaughtExceptionHandler((ended, closedSocket) -> {});
        thread.setDaemon(true);
        thread.start();
    }
}
