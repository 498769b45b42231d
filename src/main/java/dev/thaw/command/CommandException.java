package dev.thaw.command;

import static java.util.Objects.requireNonNull;

/** The one way for a command to fail. The message is the error reply, starting with its code. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final String GENERIC = "ERR";

    private final String code;
    private final String text;
    private final boolean causedByData;

    private CommandException(String code, String text, String reply, boolean causedByData) {
        super(reply, null, false, false);
        this.causedByData = causedByData;
        this.code = code;
        this.text = text;
    }

    /** An error with the code {@code ERR}. */
    public static CommandException of(String text) {
        return withCode(GENERIC, text);
    }

    public static CommandException withCode(String code, String text) {
        return new CommandException(code, text, code + " " + text, false);
    }

    /** An error whose whole reply is given, starting with its code. */
    public static CommandException exactly(String reply) {
        String[] parts = reply.split(" ", 2);
        return new CommandException(parts[0], parts.length > 1 ? parts[1] : "", reply, false);
    }

    public static CommandException syntax() {
        return of("syntax error");
    }

    public static CommandException notAnInteger() {
        return of("value is not an integer or out of range");
    }

    public static CommandException notAFloat() {
        return of("value is not a valid float");
    }

    public static CommandException noSuchKey() {
        return of("no such key").causedByData();
    }

    public static CommandException wrongNumberOfArguments(Command command) {
        return of("wrong number of arguments for '" + command.name() + "' command");
    }

    /** Fails with {@code ERR} and this text unless the condition holds. */
    public static void check(boolean condition, String text) {
        if (!condition) {
            throw of(text);
        }
    }

    /** As {@link #check}, for a condition on the stored data rather than on the request. */
    public static void checkData(boolean condition, String text) {
        if (!condition) {
            throw of(text).causedByData();
        }
    }

    public static void checkSyntax(boolean condition) {
        if (!condition) {
            throw syntax();
        }
    }

    /** The error as part of another message: with its code, unless that is the plain {@code ERR}. */
    public String reason() {
        return code.equals(GENERIC) ? text : requireNonNull(getMessage());
    }

    /** The same error, marked as one for a request that was understood, and that the stored data does not allow. */
    public CommandException causedByData() {
        return new CommandException(code, text, requireNonNull(getMessage()), true);
    }

    /** Whether a server with the same data would have refused the command too, whatever its version. */
    public boolean isCausedByData() {
        return causedByData;
    }
}
