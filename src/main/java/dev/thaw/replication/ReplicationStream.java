package dev.thaw.replication;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.propagation.EffectEncoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * The replication stream that goes out to replicas. A primary makes it from its effects; a replica passes on its primary's as it
 * came, so that offsets agree all along a chain.
 */
final class ReplicationStream {
    private final ReplicationContext context;
    private final Consumer<ByteBuffer> audience;
    private final ReplicationBacklog backlog = new ReplicationBacklog();
    private final EffectEncoder encoder = new EffectEncoder();
    private boolean active;
    private boolean relays;
    private int db;

    ReplicationStream(ReplicationContext context, Consumer<ByteBuffer> audience) {
        this.context = context;
        this.audience = audience;
    }

    /** Until there is a first replica or a primary, writes pay nothing for replication. */
    void activate() {
        active = true;
        context.events().effects().sendToReplicas(relays ? null : encoder::append);
    }

    boolean isActive() {
        return active;
    }

    void setRelays(boolean relays) {
        context.events().effects().endUnit();
        this.relays = relays;
        encoder.forgetDatabase();
        if (active) {
            activate();
        }
    }

    long offset() {
        return backlog().position().offset();
    }

    /** As {@link #offset()}, but sends nothing, so that a pipeline's writes still leave together. */
    long pendingOffset() {
        return backlog.position().offset() + encoder.size();
    }

    ReplicationBacklog backlog() {
        flush();
        return backlog;
    }

    /** The database that a relayed stream has selected. */
    int database() {
        return db;
    }

    void setDatabase(int db) {
        this.db = db;
    }

    /** The position for a full sync's snapshot that begins now. The stream after it starts with a SELECT. */
    ReplicationOffset cut() {
        activate();
        encoder.forgetDatabase();
        return backlog().position();
    }

    void add(List<Bytes> words) {
        context.events().effects().forward(() -> encoder.appendAsIs(words));
    }

    void flush() {
        if (encoder.size() > 0) {
            long backlogSize = Math.min(
                    context.settings().get(ReplicationDirectives.REPL_BACKLOG_SIZE),
                    context.heap().capacity() / 8);
            context.events()
                    .effects()
                    .forward(() -> encoder.drainTo(chunk -> {
                        backlog.append(chunk, backlogSize);
                        audience.accept(chunk);
                    }));
        }
    }
}
