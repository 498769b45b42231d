package dev.thaw.engine;

import dev.thaw.acl.Users;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.memory.HeapGuard;
import dev.thaw.persistence.IoExecutors;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.replication.PrimaryConnector;

/**
 * What an engine needs from whoever runs it.
 *
 * @param users made beforehand, so that a mistake in them stops the start
 * @param onPanic ends the server as a crash of its actors would
 */
public record EngineHost(
        Users users,
        HeapGuard heap,
        StartupFiles startup,
        IoExecutors executors,
        PrimaryConnector connector,
        ClusterHost cluster,

        Runnable onShutdown,
        Runnable onPanic) {}
