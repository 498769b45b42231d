package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.acl.Users;
import dev.thaw.client.Connection;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.command.CommandTable;
import dev.thaw.config.Settings;
import dev.thaw.engine.Engine;
import dev.thaw.engine.EngineHost;
import dev.thaw.engine.LoadId;
import dev.thaw.family.Catalog;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.memory.Heap;
import dev.thaw.memory.HeapGuard;
import dev.thaw.persistence.IoExecutors;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.replication.LinkId;
import dev.thaw.snapshot.Snapshot;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An engine with no sockets or threads, and a clock to move. Whatever a call brings about has happened on its return. */
public final class TestEngine implements AutoCloseable {
    private static final InetSocketAddress LOCAL = new InetSocketAddress(InetAddress.getLoopbackAddress(), 6379);

    private final ManualClock clock = new ManualClock();
    private final Engine engine;
    private @Nullable LinkId link;
    private int connections;
    private boolean shutDown;

    public TestEngine(String... flags) {
        this(Catalog.COMMANDS, new Disk(), Runnable::run, flags);
    }

    /** Returns once it has loaded. The executor is the one on which the log is forced to disk. */
    public TestEngine(CommandTable commands, Disk disk, Executor syncs, String... flags) {
        this(commands, Heap.shared(), disk, syncs, flags);
    }

    public TestEngine(CommandTable commands, Heap heap, Disk disk, Executor syncs, String... flags) {
        this(commands, heap, disk, syncs, ClusterHost.alone(""), flags);
    }

    /** A node whose cluster is played by the test. */
    public TestEngine(ClusterHost cluster, String... flags) {
        this(Catalog.COMMANDS, Heap.shared(), new Disk(), Runnable::run, cluster, flags);
    }

    private TestEngine(
            CommandTable commands, Heap heap, Disk disk, Executor syncs, ClusterHost cluster, String... flags) {
        Settings settings = TestServers.settings(flags);
        StartupFiles startup = Unchecked.get(() -> new StartupFiles(settings, disk));
        IoExecutors executors = new IoExecutors(disk, Runnable::run, syncs, () -> {});
        engine = new Engine(
                settings,
                commands,
                clock.time(),
                new EngineHost(
                        new Users(settings, commands),
                        new HeapGuard(heap),
                        startup,
                        executors,
                        started -> {
                            link = started;
                            return () -> {};
                        },
                        cluster,
                        () -> shutDown = true,
                        () -> {}));
        load(startup.snapshot().map(file -> Unchecked.get(() -> Snapshot.open(file, true))));
        engine.tick();
        Unchecked.get(startup.ready()::get);
    }

    /** An engine that takes the heap to have this capacity. */
    public static TestEngine withHeap(long capacity, String... flags) {
        return new TestEngine(Catalog.COMMANDS, new SmallHeap(capacity), new Disk(), Runnable::run, flags);
    }

    /** Puts a snapshot in the place of the data. */
    public void load(Snapshot snapshot) {
        load(Optional.of(snapshot));
    }

    private void load(Optional<Snapshot> source) {
        LoadId id = LoadId.random();
        AtomicReference<KeyspaceLoad> keys = new AtomicReference<>();
        engine.loading(loads -> {
            loads.begin(id);
            keys.set(loads.find(id).orElseThrow());
        });
        Metadata metadata = source.map(snapshot -> Unchecked.get(() -> fill(keys.get(), snapshot)))
                .orElseGet(Metadata::new);
        engine.loading(loads -> loads.commit(id, metadata));
    }

    private static Metadata fill(KeyspaceLoad load, Snapshot snapshot) throws SnapshotException {
        try (snapshot) {
            load.addAll(snapshot);
            return snapshot.metadata();
        }
    }

    /** Lets the engine do all that is due, however many slices that takes. */
    public void settle() {
        assertThat(IntStream.range(0, 1_000_000).anyMatch(tick -> engine.tick()))
                .as("has caught up")
                .isTrue();
    }

    /** Stops as a killed process does, with no save. */
    @Override
    public void close() {
        engine.close();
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

    /** The last link to a primary that the engine has asked for. Nothing connects it. */
    public LinkId link() {
        return Objects.requireNonNull(link);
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
