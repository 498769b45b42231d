package dev.thaw.keyspace;

/** A key holds another kind of value than a command needs. The message is the error to reply with. */
public final class WrongTypeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public WrongTypeException() {
        super("WRONGTYPE Operation against a key holding the wrong kind of value", null, false, false);
    }
}
