package dev.thaw.server.actor;

/**
 * The ways in which the keyspace actor ends the server: a graceful shutdown, a panic, and the rescue of its data.
 *
 * @param onShutdown is run once the data is safe and the server may be closed
 * @param onPanic ends the server as a crash of its actors would
 */
public record Lifecycle(Runnable onShutdown, Runnable onPanic, Rescue rescue) {}
