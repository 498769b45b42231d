package dev.thaw.server;

/** The server cannot start or cannot go on. The message is one sentence for the user, with the cause and the remedy. */
public final class StartException extends Exception {
    private static final long serialVersionUID = 1L;

    StartException(String message) {
        super(message);
    }
}
