package dev.thaw.stress;

/** A client that outlives its connections and the server's restarts. It is used by one thread at a time. */
interface Worker {
    /** Begins on a new connection. A worker that writes checks here that the server holds what it acknowledged. */
    default void resume(Wire wire) {}

    void step(Wire wire);
}
