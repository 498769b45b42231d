package dev.thaw.memory;

/** Memory was asked for and refused, before any of it was allocated. The message is the error to reply with. */
public final class NoRoomException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private NoRoomException(String reason) {
        super("OOM " + reason, null, false, false);
    }

    public static NoRoomException forWork() {
        return new NoRoomException("there is not enough memory for this command");
    }

    public static NoRoomException forData() {
        return new NoRoomException(
                "command not allowed when the heap is nearly full; delete keys, or raise -Xmx in JAVA_OPTS.");
    }
}
