package dev.thaw.command;

import java.util.function.Function;

/**
 * What an engine needs from whoever runs it.
 *
 * @param wakeUp asks for a tick soon
 */
public record Host(Function<ServerState, Persistence> persistence, Runnable wakeUp, Runnable onShutdown) {}
