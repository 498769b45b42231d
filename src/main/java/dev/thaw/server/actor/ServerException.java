package dev.thaw.server.actor;

/** The server cannot start, go on, or do as asked. The message is one sentence for the user, with the cause and the remedy. */
public final class ServerException extends Exception {
    private static final long serialVersionUID = 1L;

    public ServerException(String message) {
        super(message);
    }
}
