package dev.thaw.command;

/** The one way for a command to fail. The message is the error reply, starting with its code. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private CommandException(String reply) {
        super(reply, null, false, false);
    }

    /** An error with the code {@code ERR}. */
    public static CommandException of(String text) {
        return withCode("ERR", text);
    }

    public static CommandException withCode(String code, String text) {
        return new CommandException(code + " " + text);
    }

    public static CommandException exactly(String reply) {
        return new CommandException(reply);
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
}
