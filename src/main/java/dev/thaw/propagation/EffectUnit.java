package dev.thaw.propagation;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.RespWriter;
import java.util.List;

/** The effects of one request, encoded as they come. They are replayed whole or not at all. */
public final class EffectUnit {
    private final RespWriter commands = new RespWriter();
    private int count;
    private int firstDb;
    private int lastDb;

    EffectUnit() {}

    /** Adds a whole effect, or if that fails nothing. */
    void add(int db, List<Bytes> words) {
        long start = commands.size();
        try {
            if (count > 0 && db != lastDb) {
                EffectEncoder.select(commands, db);
            }
            commands.request(words);
        } catch (RuntimeException | Error failure) {
            commands.truncate(start);
            throw failure;
        }
        firstDb = count++ == 0 ? db : firstDb;
        lastDb = db;
    }

    EffectUnit copy() {
        EffectUnit copy = new EffectUnit();
        commands.copyTo(copy.commands);
        copy.count = count;
        copy.firstDb = firstDb;
        copy.lastDb = lastDb;
        return copy;
    }

    void clear() {
        commands.truncate(0);
        count = 0;
    }

    /** The effects, without a SELECT of {@link #firstDb} and without the MULTI and EXEC that several need. */
    RespWriter commands() {
        return commands;
    }

    int count() {
        return count;
    }

    int firstDb() {
        return firstDb;
    }

    int lastDb() {
        return lastDb;
    }
}
