package dev.thaw.command.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.RespWriter;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** Turns effects into the bytes that a log holds and replicas are sent. */
public final class EffectEncoder {
    private static final int NO_DATABASE = -1;
    private static final int CHUNK_SIZE = 64 * 1024;

    private final RespWriter writer = new RespWriter();
    private final Queue<ByteBuffer> chunks = new ArrayDeque<>();
    private long chunkBytes;
    private int db = NO_DATABASE;

    /** Several effects go in a transaction. */
    public void append(List<Effects.Effect> unit) {
        select(unit.get(0).db());
        if (unit.size() > 1) {
            writer.array(1).bulk("MULTI");
        }
        for (Effects.Effect effect : unit) {
            select(effect.db());
            appendAsIs(effect.words());
        }
        if (unit.size() > 1) {
            writer.array(1).bulk("EXEC");
        }
    }

    public void appendAsIs(List<Bytes> words) {
        writer.bulks(words);
        if (writer.size() >= CHUNK_SIZE) {
            endChunk();
        }
    }

    /** Makes the next effect name its database, for a reader who joins here. */
    public void forgetDatabase() {
        db = NO_DATABASE;
    }

    /** Of what is yet to be drained. */
    public long size() {
        return chunkBytes + writer.size();
    }

    public void drainTo(Consumer<ByteBuffer> target) {
        endChunk();
        chunkBytes = 0;
        while (!chunks.isEmpty()) {
            target.accept(chunks.remove());
        }
    }

    private void endChunk() {
        if (writer.size() > 0) {
            chunkBytes += writer.size();
            chunks.add(writer.drain());
        }
    }

    private void select(int wanted) {
        if (db != wanted) {
            writer.array(2).bulk("SELECT").bulk(Bytes.of(wanted));
            db = wanted;
        }
    }
}
