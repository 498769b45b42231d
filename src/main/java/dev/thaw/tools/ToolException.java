package dev.thaw.tools;

/** A tool cannot do its job. The message is for the user, with the cause and the remedy. */
public final class ToolException extends Exception {
    private static final long serialVersionUID = 1L;

    public ToolException(String message) {
        super(message);
    }
}
