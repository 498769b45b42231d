package dev.thaw;

/** A server cannot start or do as asked, or a snapshot cannot be read. The message gives the cause and the remedy. */
public final class ThawException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ThawException(Exception cause) {
        super(cause.getMessage(), cause);
    }
}
