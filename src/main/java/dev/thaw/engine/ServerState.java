package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.client.events.Events;
import dev.thaw.cluster.node.ClusterContext;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.command.CommandTable;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.keyspace.LruLfu;
import dev.thaw.memory.Heap;
import dev.thaw.persistence.Persistence;
import dev.thaw.persistence.PersistenceContext;
import dev.thaw.platform.Time;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.replication.Replication;
import dev.thaw.replication.ReplicationContext;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.scripting.Scripts;
import dev.thaw.stats.Statistics;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that a command can reach beyond its own client. */
public final class ServerState {

    // Is added to used_memory, so that an empty server does not report 0.
    private static final long OWN_STRUCTURES = 1 << 20;

    private final Settings settings;
    private final CommandTable commands;
    private final Time time;
    private final long startedAt;
    private final String runId = ReplicationOffset.randomId();
    private final Keyspace keyspace;
    private final Statistics statistics;
    private final Clients clients;
    private final Events events;
    private final Dispatcher dispatcher;
    private final AclEnforcer acl;
    private final MemoryLimit memory;
    private final Heap heap;
    private final Recovery recovery = new Recovery(this);
    private final EngineHost host;
    private final Persistence persistence;
    private final Replication replication;
    private final Optional<ClusterState> cluster;
    private List<ModuleAux> moduleData = List.of();
    private final Scripts scripts;
    private final ScriptThread scriptThread = new ScriptThread();
    private final Client scriptClient;
    private final InjectedFaults injectedFaults = new InjectedFaults();
    private final ReceivedRequests received = new ReceivedRequests();
    private @Nullable ScriptRun runningScript;
    private LoadStatus loadStatus = LoadStatus.NONE;
    private boolean expiresActively = true;

    ServerState(Settings settings, CommandTable commands, Time time, EngineHost host) {
        this.settings = settings;
        this.commands = commands;
        this.time = time;
        this.startedAt = time.nanos();
        this.host = host;
        this.statistics = new Statistics(settings);
        this.heap = host.heap().heap();
        this.memory = new MemoryLimit(this, host.heap());
        this.clients =
                new Clients(settings, statistics, heap, memory::reserveOutput, client -> events().forget(client));
        this.events = new Events(settings, clients);
        this.keyspace = new Keyspace(
                settings.get(ClusterDirectives.ENABLED) ? 1 : settings.get(Directives.DATABASES),
                time.clock(),
                events,
                memory);
        this.scripts = new Scripts(time::nanos, memory, heap.capacity());
        this.scriptClient = Client.fake(keyspace.database(0));
        this.acl = new AclEnforcer(this, host.users());

        this.dispatcher = new Dispatcher(this);
        this.persistence = new Persistence(
                new PersistenceContext(
                        settings, keyspace, time, events.effects(), clients, heap, new ServerDataset(this)),
                host.startup(),
                host.executors());
        this.replication = new Replication(
                new ReplicationContext(
                        settings,
                        keyspace,
                        clients,
                        events,
                        statistics,
                        persistence,
                        heap,
                        time::nanos,
                        host.executors().wakeUp()),
                host.connector());
        this.cluster = !settings.get(ClusterDirectives.ENABLED)
                ? Optional.empty()
                : Optional.of(new ClusterState(
                        new ClusterContext(
                                settings,
                                keyspace,
                                clients,
                                events,
                                persistence,
                                replication,
                                () -> scripts.libraries().sources(),
                                time::nanos,
                                host.executors().wakeUp()),
                        host.cluster(),
                        commands));
        applySettings();
    }

    public Settings settings() {
        return settings;
    }

    /** Passes on the settings that are not read afresh each time. */
    public void applySettings() {
        keyspace.setLruLfu(new LruLfu(
                settings.get(Directives.MAXMEMORY_POLICY).countsFrequency(),
                settings.get(Directives.LFU_LOG_FACTOR),
                settings.get(Directives.LFU_DECAY_TIME)));
        clients.applySettings();
    }

    public AclEnforcer acl() {
        return acl;
    }

    /** What maxmemory is held against. */
    public long usedMemory() {
        return OWN_STRUCTURES + keyspace.memoryUsage();
    }

    MemoryLimit memory() {
        return memory;
    }

    public Heap heap() {
        return heap;
    }

    /** Whether eviction may act of its own accord. */
    boolean mayEvict(long nanos) {
        return !replication.isReplica() && mayExpire(nanos);
    }

    /** Whether expiry may act of its own accord. */
    boolean mayExpire(long nanos) {
        return !loadStatus.loading()
                && runningScript == null
                && !clients.pause().holdsWrites(nanos);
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

    /**
     * Puts the data on disk, ends every connection, and asks whoever runs the server to stop it. Returns false, and the
     * server goes on, if the data could not be written and the stop is not forced.
     */
    public boolean shutDown(Persistence.Saving saving, boolean forced) {
        if (runningScript != null && saving != Persistence.Saving.NEVER) {
            throw runningScript.busy();
        }
        // Nothing more is written under a script that is half done. The AOF has all that came before it.
        boolean stops = runningScript != null || persistence.prepareToStop(saving) || forced;
        if (stops) {
            close();
            clients.disconnectAll();
            host.onShutdown().run();
        }
        return stops;
    }

    /** Ends the server as a fault would that it cannot survive. */
    public void panic() {
        host.onPanic().run();
    }

    /** A script that is still running can no longer be made durable, so its client must never get a reply. */
    void close() {
        Client scripting = runningScript == null ? null : clients.current();
        if (scripting != null) {
            clients.abortSoon(scripting);
            scripting.connection().abort();
        }
        persistence.close();
        replication.close();
        cluster.ifPresent(ClusterState::close);
    }

    /** Asks for a tick soon. */
    void wakeUp() {
        host.executors().wakeUp().run();
    }

    Recovery recovery() {
        return recovery;
    }

    public Persistence persistence() {
        return persistence;
    }

    public Replication replication() {
        return replication;
    }

    /** Empty outside cluster mode. */
    public Optional<ClusterState> cluster() {
        return cluster;
    }

    /** What modules left in the snapshot, to be written back. */
    List<ModuleAux> moduleData() {
        return moduleData;
    }

    /** Puts what was loaded in the place of all present data. */
    void adopt(KeyspaceLoad load, Metadata metadata) {
        scripts.load(metadata);
        keyspace.commit(load);
        replication.changeReplicationId();
        settings.set(Directives.DATABASES, String.valueOf(keyspace.databaseCount()));
        moduleData = metadata.moduleData();
        events.tracking().invalidateAll();
    }

    public Scripts scripts() {
        return scripts;
    }

    public Optional<ScriptRun> runningScript() {
        return Optional.ofNullable(runningScript);
    }

    void setRunningScript(@Nullable ScriptRun run) {
        runningScript = run;
    }

    /** The client as whom scripts run commands. */
    Client scriptClient() {
        return scriptClient;
    }

    InjectedFaults injectedFaults() {
        return injectedFaults;
    }

    ReceivedRequests received() {
        return received;
    }

    ScriptThread scriptThread() {
        return scriptThread;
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
