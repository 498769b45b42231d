package dev.thaw.command;

import static java.util.Objects.requireNonNull;

/** The one way for a command to fail. The message is the error reply, starting with its code. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final String GENERIC = "ERR";

    private final String code;
    private final String text;

    private CommandException(String code, String text, String reply) {
        super(reply, null, false, false);
        this.code = code;
        this.text = text;
    }

    /** An error with the code {@code ERR}. */
    public static CommandException of(String text) {
        return withCode(GENERIC, text);
    }

    public static CommandException withCode(String code, String text) {
        return new CommandException(code, text, code + " " + text);
    }

    /** An error whose whole reply is given, starting with its code. */
    public static CommandException exactly(String reply) {
        String[] parts = reply.split(" ", 2);
        return new CommandException(parts[0], parts.length > 1 ? parts[1] : "", reply);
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
        return of("no such key");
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

    public static void checkSyntax(boolean condition) {
        if (!condition) {
            throw syntax();
        }
    }

    /** The error as part of another message: with its code, unless that is the plain {@code ERR}. */
    public String reason() {
        return code.equals(GENERIC) ? text : requireNonNull(getMessage());
    }
}
