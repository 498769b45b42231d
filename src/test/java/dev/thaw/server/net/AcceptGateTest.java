package dev.thaw.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Eventually;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AcceptGateTest {
    private final AtomicBoolean available = new AtomicBoolean();
    private final AtomicInteger looks = new AtomicInteger();
    private final AtomicInteger accepts = new AtomicInteger();
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    @AutoClose
    private final ServerSocketChannel port = ServerSocketChannel.open();

    @AutoClose
    private final SocketChannel client;

    AcceptGateTest() throws IOException {
        port.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)).configureBlocking(false);
        client = SocketChannel.open(port.getLocalAddress());
    }

    @Test
    void aConnectionWaitsUntilTheProcessHasDescriptorsAgain() throws IOException {
        try (AcceptGate gate = new AcceptGate(this::isAvailable, failure::complete)) {
            gate.whenAcceptable(port, () -> true, accepts::incrementAndGet);
            assertHeldUntilAvailable();
        }
    }

    @Test
    void aConnectionWaitsUntilItsPortHasRoom() throws IOException {
        try (AcceptGate gate = new AcceptGate(AcceptGate::processHasDescriptors, failure::complete)) {
            gate.whenAcceptable(port, this::isAvailable, accepts::incrementAndGet);
            assertHeldUntilAvailable();
        }
    }

    @Test
    void aGateThatBreaksSaysSo() throws IOException {
        RuntimeException bug = new IllegalStateException();
        try (AcceptGate gate = new AcceptGate(() -> true, failure::complete)) {
            gate.whenAcceptable(port, () -> true, () -> {
                throw bug;
            });
            Eventually.holds(() -> assertThat(failure).isCompletedWithValue(bug));
        }
    }

    private boolean isAvailable() {
        looks.incrementAndGet();
        return available.get();
    }

    private void assertHeldUntilAvailable() {
        Eventually.holds(() -> assertThat(looks).hasValueGreaterThan(2));
        assertThat(accepts).hasValue(0);

        available.set(true);
        Eventually.holds(() -> assertThat(accepts).hasValue(1));
        assertThat(failure).isNotDone();
        assertThat(client.isConnected()).isTrue();
    }
}
