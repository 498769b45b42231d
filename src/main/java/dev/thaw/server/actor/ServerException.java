package dev.thaw.server.actor;

/** The server cannot start, go on, or do as asked. The message is one sentence for the user, with the cause and the remedy. */
public final class ServerException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean isCrash;

    public ServerException(String message) {
        this(message, false);
    }

    ServerException(String message, boolean isCrash) {
        super(message);
        this.isCrash = isCrash;
    }

    /** Whether an actor has died, so that the cause is in the log alone. */
    public boolean isCrash() {
        return isCrash;
    }
}
