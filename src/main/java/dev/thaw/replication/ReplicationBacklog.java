package dev.thaw.replication;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BiConsumer;

/** The replication id and offset, and the latest bytes of the replication stream, from which a partial resync is served. */
final class ReplicationBacklog {
    private static final ReplicationOffset NO_FORK = new ReplicationOffset("0".repeat(40), -1);

    // The chunks are shared with the replicas' outboxes.
    private final Queue<ByteBuffer> backlog = new ArrayDeque<>();
    private long backlogBytes;
    private String id = ReplicationOffset.randomId();
    private long offset;
    // The previous replication id, and the offset up to which its stream is the same as this one.
    private ReplicationOffset fork = NO_FORK;

    ReplicationOffset position() {
        return new ReplicationOffset(id, offset);
    }

    void append(ByteBuffer chunk, long backlogSize) {
        backlog.add(chunk);
        backlogBytes += chunk.remaining();
        offset += chunk.remaining();
        while (backlogBytes - backlog.element().remaining() >= backlogSize) {
            backlogBytes -= backlog.remove().remaining();
        }
    }

    /** The stream after a position. Empty if the position belongs to another stream, or is no longer in the backlog. */
    Optional<List<ByteBuffer>> since(ReplicationOffset start) {
        boolean isOurs = start.id().equals(id) || (start.id().equals(fork.id()) && start.offset() <= fork.offset());
        if (!isOurs || start.offset() < offset - backlogBytes || start.offset() > offset) {
            return Optional.empty();
        }
        List<ByteBuffer> missed = new ArrayList<>();
        long end = offset - backlogBytes;
        for (ByteBuffer chunk : backlog) {
            end += chunk.remaining();
            if (end > start.offset()) {
                int length = (int) Math.min(chunk.remaining(), end - start.offset());
                missed.add(chunk.slice(chunk.limit() - length, length));
            }
        }
        return Optional.of(missed);
    }

    /** Takes a new replication id. A replica that has the old one can still resync partially, from an offset up to this one. */
    void fork(String newId) {
        fork = position();
        id = newId;
    }

    void restartAt(ReplicationOffset position) {
        id = position.id();
        offset = position.offset();
        fork = NO_FORK;
        backlog.clear();
        backlogBytes = 0;
    }

    // Redis numbers a stream's bytes from 1.
    void describe(BiConsumer<String, Object> fields) {
        fields.accept("master_replid", id);
        fields.accept("master_replid2", fork.id());
        fields.accept("master_repl_offset", offset);
        fields.accept("second_repl_offset", fork.equals(NO_FORK) ? -1 : fork.offset() + 1);
        fields.accept("repl_backlog_first_byte_offset", backlogBytes == 0 ? 0 : offset - backlogBytes + 1);
        fields.accept("repl_backlog_histlen", backlogBytes);
    }
}
