package dev.thaw.server.net;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says when a port may accept: once a connection is waiting and there is a descriptor for it. Pekko's listener, having
 * been asked for a connection, repeats a failing accept without pause and logs each failure, and the request cannot be
 * taken back. So the gate watches the ports with a selector and a thread of its own, and the listener is asked only then.
 * Connections that must wait do so in the kernel's backlog.
 */
final class AcceptGate implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AcceptGate.class);
    private static final Duration RETRY = Duration.ofMillis(10);
    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);
    // Left for saving when an application in the same process has taken descriptors that the server counted on.
    private static final int SPARE_DESCRIPTORS = 8;

    private record Request(BooleanSupplier hasRoom, Runnable accept) {}

    private final Selector selector;
    private final BooleanSupplier hasDescriptors;
    private final Queue<Request> held = new ArrayDeque<>();
    private long nextWarning = System.nanoTime();

    AcceptGate(BooleanSupplier hasDescriptors, Consumer<Throwable> onFailure) throws IOException {
        this.selector = Selector.open();
        this.hasDescriptors = hasDescriptors;
        Thread thread = new Thread(() -> watch(onFailure), "thaw-accept-gate");
        thread.setDaemon(true);
        thread.start();
    }

    /** Finds out by opening some, since nothing else tells what the rest of the process or the machine has left. */
    static boolean processHasDescriptors() {
        return canOpen(1 + SPARE_DESCRIPTORS);
    }

    /** Runs the action once, on the gate's thread, when the port may accept. It never runs if either has been closed. */
    void whenAcceptable(ServerSocketChannel port, BooleanSupplier hasRoom, Runnable accept) {
        try {
            port.register(selector, SelectionKey.OP_ACCEPT, new Request(hasRoom, accept));
            selector.wakeup();
        } catch (ClosedChannelException | ClosedSelectorException | CancelledKeyException closed) {
            LOG.trace("The port is being unbound.", closed);
        }
    }

    /** Must come before the ports are unbound: a port that is registered with a selector stays in use. */
    @Override
    public void close() {
        try {
            selector.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void watch(Consumer<Throwable> onFailure) {
        try {
            while (selector.isOpen()) {
                selector.select(this::hold, held.isEmpty() ? 0 : RETRY.toMillis());
                held.removeIf(this::tryToGrant);
            }
        } catch (IOException | RuntimeException | Error failure) {
            if (selector.isOpen()) {
                onFailure.accept(failure);
            }
        }
    }

    private void hold(SelectionKey port) {
        held.add((Request) port.interestOps(0).attachment());
    }

    private boolean tryToGrant(Request request) {
        if (!request.hasRoom.getAsBoolean()) {
            return false;
        }
        if (hasDescriptors.getAsBoolean()) {
            request.accept.run();
            return true;
        }
        if (System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + BETWEEN_WARNINGS.toNanos();
            LOG.warn("New connections must wait, as the process is out of file descriptors; raise ulimit -n.");
        }
        return false;
    }

    private static boolean canOpen(int count) {
        try (SocketChannel probe = SocketChannel.open()) {
            return probe.isOpen() && (count == 1 || canOpen(count - 1));
        } catch (IOException exhausted) {
            return false;
        }
    }
}
