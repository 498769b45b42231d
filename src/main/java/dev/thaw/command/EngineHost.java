package dev.thaw.command;

import dev.thaw.command.access.Users;
import dev.thaw.command.replication.PrimaryConnector;
import dev.thaw.memory.HeapGuard;
import java.util.function.Function;

/**
 * What an engine needs from whoever runs it.
 *
 * @param users made beforehand, so that a mistake in them stops the start
 * @param wakeUp asks for a tick soon
 * @param onPanic ends the server as a crash of its actors would
 */
public record EngineHost(
        Users users,
        HeapGuard heap,
        Function<ServerState, Persistence> persistence,
        PrimaryConnector connector,
        Runnable wakeUp,
        Runnable onShutdown,
        Runnable onPanic) {}
