package dev.thaw.replication;

/** Keeps up a connection to a primary, on a thread of its own. */
public interface PrimaryConnector {
    /** Returns what hangs up for good. Whatever it tells the upstream, it tells on the keyspace's thread. */
    Runnable connect(PrimaryState primaryState);
}
