package dev.thaw.resp;

/** A client sent something that is no request. Nothing after it can be trusted, so the connection must end. */
public final class ProtocolException extends Exception {
    private static final long serialVersionUID = 1L;

    ProtocolException(String problem) {
        super("ERR Protocol error: " + problem, null, false, false);
    }
}
