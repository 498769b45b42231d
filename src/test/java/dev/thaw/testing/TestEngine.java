package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.command.CommandTable;
import dev.thaw.command.Engine;
import dev.thaw.command.catalog.Catalog;
import dev.thaw.command.client.Connection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;

/** An engine with no sockets or threads, and a clock to move. Whatever a call brings about has happened on its return. */
public final class TestEngine {
    private static final InetSocketAddress LOCAL = new InetSocketAddress(InetAddress.getLoopbackAddress(), 6379);

    private final ManualClock clock = new ManualClock();
    private final Engine engine;
    private int connections;
    private boolean shutDown;

    public TestEngine(String... flags) {
        this(Catalog.COMMANDS, flags);
    }

    public TestEngine(CommandTable commands, String... flags) {
        engine = new Engine(TestServers.settings(flags), commands, clock.time(), () -> shutDown = true);
    }

    public Engine engine() {
        return engine;
    }

    /** Moves the clock, and lets the engine do all that has become due. */
    public void advance(Duration duration) {
        clock.advance(duration);
        assertThat(engine.tick()).isTrue();
    }

    /** Moves the clock without the engine noticing yet. */
    public ManualClock clock() {
        return clock;
    }

    public boolean hasShutDown() {
        return shutDown;
    }

    public Session connect() {
        return connectFrom(InetAddress.getLoopbackAddress());
    }

    public Session connectFrom(InetAddress address) {
        Connection connection =
                new Connection(new InetSocketAddress(address, 50_000 + ++connections % 10_000), LOCAL, () -> {});
        engine.connect(connection);
        return new Session(connection, requests -> engine.receive(connection, requests, 0));
    }
}
