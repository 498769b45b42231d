package dev.thaw.propagation;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.RespWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/** Joins units of effects into the bytes that the AOF holds and replicas are sent. */
public final class EffectEncoder {
    private static final int NO_DATABASE = -1;

    private final RespWriter writer = new RespWriter();
    private int db = NO_DATABASE;

    /** Several effects go in a transaction. */
    public void append(EffectUnit unit) {
        if (db != unit.firstDb()) {
            select(writer, unit.firstDb());
        }
        if (unit.count() > 1) {
            writer.array(1).bulk("MULTI");
        }
        unit.commands().copyTo(writer);
        if (unit.count() > 1) {
            writer.array(1).bulk("EXEC");
        }
        db = unit.lastDb();
    }

    public void appendAsIs(List<Bytes> words) {
        writer.request(words);
    }

    /** Writes the annotation by which a replay can stop at a given time. It has no place in a replication stream. */
    public void appendTimestamp(long seconds) {
        writer.annotation("TS:" + seconds);
    }

    /** Makes the next effect name its database, for a reader who joins here. */
    public void forgetDatabase() {
        db = NO_DATABASE;
    }

    /** How many bytes are yet to be drained. */
    public long size() {
        return writer.size();
    }

    public void drainTo(Consumer<ByteBuffer> target) {
        writer.drainTo(target);
    }

    static void select(RespWriter writer, int db) {
        writer.array(2).bulk("SELECT").bulk(Bytes.of(db));
    }
}
