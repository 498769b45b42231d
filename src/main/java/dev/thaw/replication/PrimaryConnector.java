package dev.thaw.replication;

/** Starts the link to a primary, which then connects and reconnects by itself. It must not block. */
public interface PrimaryConnector {
    /** Returns an action that stops the link for good. */
    Runnable connect(LinkId link);
}
