package dev.thaw.tools;

/** A tool cannot do its job. The message is for the user, with the cause and the remedy. */
public final class ToolException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean isMisuse;

    public ToolException(String message) {
        this(message, false);
    }

    private ToolException(String message, boolean isMisuse) {
        super(message);
        this.isMisuse = isMisuse;
    }

    /** The command line is wrong, whatever the input holds. */
    public static ToolException misuse(String message) {
        return new ToolException(message, true);
    }

    public boolean isMisuse() {
        return isMisuse;
    }
}
