package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.command.CommandTable;
import dev.thaw.command.Connection;
import dev.thaw.command.Engine;
import dev.thaw.command.catalog.Catalog;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;

/** An engine with no sockets or threads, and a clock to move. Whatever a call brings about has happened on its return. */
public final class TestEngine {
    private static final InetSocketAddress LOCAL = new InetSocketAddress(InetAddress.getLoopbackAddress(), 6379);

    private final ManualClock clock = new ManualClock();
    private final Engine engine;
    private int lastPort = 50_000;

    public TestEngine(String... flags) {
        this(Catalog.COMMANDS, flags);
    }

    public TestEngine(CommandTable commands, String... flags) {
        engine = new Engine(TestServers.settings(flags), commands, clock.time());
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

    public Session connect() {
        return connectFrom(InetAddress.getLoopbackAddress());
    }

    public Session connectFrom(InetAddress address) {
        Connection connection = new Connection(new InetSocketAddress(address, ++lastPort), LOCAL, () -> {});
        engine.connect(connection);
        return new Session(connection, requests -> engine.receive(connection, requests, 0));
    }
}
