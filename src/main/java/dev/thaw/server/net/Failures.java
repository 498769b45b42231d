package dev.thaw.server.net;

/** Reads the failures of Pekko's TCP streams, which wrap the socket's own exception. */
public final class Failures {
    private Failures() {}

    /** The message of the innermost cause, such as "Connection refused". */
    public static String reasonOf(Throwable failure) {
        return failure.getCause() == null ? String.valueOf(failure.getMessage()) : reasonOf(failure.getCause());
    }
}
