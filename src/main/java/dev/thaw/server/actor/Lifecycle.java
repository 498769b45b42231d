package dev.thaw.server.actor;

/**
 * How the keyspace actor reaches whoever runs the server, about its end.
 *
 * @param onShutdown is run once the data is safe and the server may be closed
 * @param onPanic ends the server as a crash of its actors would
 */
public record Lifecycle(Runnable onShutdown, Runnable onPanic, Rescue rescue) {}
