package dev.thaw.command.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.events.EffectEncoder;
import dev.thaw.config.ReplicationDirectives;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * The stream that goes out to replicas. A primary makes it from its effects; a replica passes on its primary's as it
 * came, so that offsets agree all along a chain.
 */
final class Feed {
    private final Surroundings server;
    private final Consumer<ByteBuffer> audience;
    private final History history = new History();
    private final EffectEncoder encoder = new EffectEncoder();
    private boolean active;
    private boolean relays;
    private int db;

    Feed(Surroundings server, Consumer<ByteBuffer> audience) {
        this.server = server;
        this.audience = audience;
    }

    /** Until there is a first replica or a primary, writes pay nothing for replication. */
    void activate() {
        active = true;
        server.events().effects().sendToReplicas(relays ? null : encoder::append);
    }

    boolean isActive() {
        return active;
    }

    void setRelays(boolean relays) {
        server.events().effects().endUnit();
        this.relays = relays;
        encoder.forgetDatabase();
        if (active) {
            activate();
        }
    }

    long offset() {
        return history().position().offset();
    }

    /** As {@link #offset()}, but sends nothing, so that a pipeline's writes still leave together. */
    long pendingOffset() {
        return history.position().offset() + encoder.size();
    }

    History history() {
        flush();
        return history;
    }

    /** The database that a relayed stream has selected. */
    int database() {
        return db;
    }

    void setDatabase(int db) {
        this.db = db;
    }

    /** The position for a snapshot that begins now. */
    Position cut() {
        activate();
        encoder.forgetDatabase();
        return history().position();
    }

    void add(List<Bytes> words) {
        server.events().effects().forward(() -> encoder.appendAsIs(words));
    }

    void flush() {
        if (encoder.size() > 0) {
            long backlogSize = Math.min(
                    server.settings().get(ReplicationDirectives.REPL_BACKLOG_SIZE),
                    server.heap().capacity() / 8);
            server.events()
                    .effects()
                    .forward(() -> encoder.drainTo(chunk -> {
                        history.append(chunk, backlogSize);
                        audience.accept(chunk);
                    }));
        }
    }
}
