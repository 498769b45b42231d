package dev.thaw.tools;

/** A job cannot be done. The message is for the user, with the cause and the remedy. */
public final class ToolException extends Exception {
    private static final long serialVersionUID = 1L;

    public ToolException(String message) {
        super(message);
    }
}
