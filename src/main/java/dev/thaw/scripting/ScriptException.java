package dev.thaw.scripting;

/** A script cannot be stored, or has failed. The message is the error reply, starting with its code. */
public final class ScriptException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean counted;

    ScriptException(String reply, boolean counted) {
        super(reply, null, false, false);
        this.counted = counted;
    }

    static ScriptException of(String text) {
        return new ScriptException("ERR " + text, false);
    }

    static void check(boolean condition, String text) {
        if (!condition) {
            throw of(text);
        }
    }

    /** Whether this exception passes on the error of a command, which the statistics have seen already. */
    public boolean isCounted() {
        return counted;
    }
}
