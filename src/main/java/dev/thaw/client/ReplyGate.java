package dev.thaw.client;

import java.util.ArrayDeque;
import java.util.Queue;

/** Holds everything that goes out to clients until the writes before it are safe in the AOF. */
public final class ReplyGate {
    private record Held(long position, Connection connection, Runnable delivery) {}

    private final Queue<Held> held = new ArrayDeque<>();
    private Runnable beforeReply = () -> {};
    private long required;
    private long reached;

    /** Gives the AOF its chance to write, and to call {@link #require}. */
    public void beforeEachReply(Runnable action) {
        beforeReply = action;
    }

    /** Closes the gate for what follows, until a point that it returns is {@link #reach reached}. */
    public long require() {
        return ++required;
    }

    public boolean awaits(long position) {
        return position > reached;
    }

    public void reach(long position) {
        reached = Math.max(reached, position);
        while (!held.isEmpty() && held.element().position <= reached) {
            Held next = held.remove();
            next.delivery.run();
            next.connection.wakeUp();
        }
    }

    /** The writes cannot be made safe. Whoever waits is cut off unanswered, and the gate opens. */
    void abandon() {
        held.forEach(waiting -> waiting.connection.end(Connection.State.ABORT));
        held.clear();
        reached = required;
    }

    void pass(Connection connection, Runnable delivery) {
        beforeReply.run();
        if (reached == required) {
            delivery.run();
        } else {
            held.add(new Held(required, connection, delivery));
        }
    }
}
