package dev.thaw.command;

import dev.thaw.command.client.Clients;
import dev.thaw.command.events.Events;
import dev.thaw.command.stats.Statistics;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** All that a command can reach beyond its own client. */
public final class ServerState {
    /** The Redis whose replies Thaw gives. */
    public static final String REDIS_VERSION = "7.4.0";

    private final Settings settings;
    private final CommandTable commands;
    private final Time time;
    private final long startedAt;
    private final String runId;
    private final Keyspace keyspace;
    private final Statistics statistics;
    private final Clients clients;
    private final Events events;
    private final Dispatcher dispatcher;
    private final Runnable onShutdown;
    private final Scripts scripts = new Scripts();
    private LoadStatus loadStatus = LoadStatus.NONE;
    private boolean expiresActively = true;

    ServerState(Settings settings, CommandTable commands, Time time, Runnable onShutdown) {
        this.settings = settings;
        this.commands = commands;
        this.time = time;
        this.startedAt = time.nanos();
        this.onShutdown = onShutdown;
        this.statistics = new Statistics(settings);
        this.clients = new Clients(statistics, client -> events().forget(client));
        this.events = new Events(settings, clients);
        this.keyspace = new Keyspace(settings.get(Directives.DATABASES), time.clock(), events);
        this.dispatcher = new Dispatcher(this);
        byte[] id = new byte[20];
        ThreadLocalRandom.current().nextBytes(id);
        this.runId = HexFormat.of().formatHex(id);
    }

    /** Thaw's own version. */
    public static String version() {
        return Objects.requireNonNullElse(ServerState.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public Settings settings() {
        return settings;
    }

    public CommandTable commands() {
        return commands;
    }

    public Time time() {
        return time;
    }

    public Duration uptime() {
        return Duration.ofNanos(time.nanos() - startedAt);
    }

    public String runId() {
        return runId;
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public Statistics statistics() {
        return statistics;
    }

    public Clients clients() {
        return clients;
    }

    public Events events() {
        return events;
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    /** Ends every connection, and asks whoever runs the server to stop it. */
    public void shutDown() {
        clients.turnAllAway();
        onShutdown.run();
    }

    public Scripts scripts() {
        return scripts;
    }

    /** Whether keys expire without being read. */
    public boolean expiresActively() {
        return expiresActively;
    }

    public void setExpiresActively(boolean expiresActively) {
        this.expiresActively = expiresActively;
    }

    public LoadStatus loadStatus() {
        return loadStatus;
    }

    void setLoadStatus(LoadStatus loadStatus) {
        this.loadStatus = loadStatus;
    }
}
