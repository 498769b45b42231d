package dev.thaw.command;

import java.util.function.Function;

/** What an engine needs from whoever runs it. */
public record Host(Function<ServerState, Persistence> persistence, Runnable onShutdown) {}
