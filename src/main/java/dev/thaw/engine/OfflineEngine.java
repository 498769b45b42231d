package dev.thaw.engine;

import dev.thaw.acl.Users;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.command.CommandTable;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.memory.HeapGuard;
import dev.thaw.persistence.Dataset;
import dev.thaw.persistence.IoExecutors;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.platform.Disk;
import dev.thaw.platform.Time;
import java.time.Clock;

/** An engine with no clients, files or threads, on which an AOF is replayed to see what it comes to. */
public final class OfflineEngine implements AutoCloseable {
    private final ServerState server;

    public OfflineEngine(CommandTable commands, Clock clock, HeapGuard heap) {
        Settings settings = new Settings().set(Directives.DATABASES, String.valueOf(Integer.MAX_VALUE));
        server = new ServerState(
                settings,
                commands,
                new Time(clock, System::nanoTime),
                new EngineHost(
                        new Users(settings, commands),
                        heap,
                        StartupFiles.none(settings),
                        new IoExecutors(new Disk(), Runnable::run, Runnable::run, () -> {}),
                        link -> () -> {},
                        ClusterHost.alone(""),
                        () -> {},
                        () -> {}));
    }

    public Keyspace keyspace() {
        return server.keyspace();
    }

    public Dataset dataset() {
        return new ServerDataset(server);
    }

    @Override
    public void close() {
        server.close();
        server.scriptThread().close();
    }
}
