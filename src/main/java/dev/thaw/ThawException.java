package dev.thaw;

import dev.thaw.embedded.ApiWording;

/** A server cannot start or do as asked, or a snapshot cannot be read. The message gives the cause and the remedy. */
public final class ThawException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ThawException(Exception cause) {
        this(ApiWording.of(String.valueOf(cause.getMessage())), cause);
    }

    ThawException(String message, Throwable cause) {
        super(message, cause);
    }
}
