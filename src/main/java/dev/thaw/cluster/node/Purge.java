package dev.thaw.cluster.node;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.bytes.HashSlot;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A primary's walk over its keys, which deletes those of slots that it neither owns nor is importing. */
final class Purge {
    private static final Logger LOG = LoggerFactory.getLogger(Purge.class);
    private static final KeyEvent PURGED = KeyEvent.generic("");
    private static final int KEYS_PER_SCAN = 256;

    private final ClusterContext context;
    private boolean isDue;
    private long cursor;
    private long deleted;

    Purge(ClusterContext context) {
        this.context = context;
    }

    void restart() {
        isDue = true;
        cursor = 0;
    }

    boolean isDue() {
        return isDue;
    }

    /** Returns false if more is due already. */
    boolean advance(SlotSet kept, BooleanSupplier hasTime) {
        Database db = context.db();
        while (isDue) {
            List<Bytes> foreign = new ArrayList<>();
            cursor = kept.size() == HashSlot.COUNT
                    ? 0
                    : db.scanEvenHidden(cursor, KEYS_PER_SCAN, key -> {
                        if (!kept.containsSlotOf(key)) {
                            foreign.add(key.compact());
                        }
                    });
            for (Bytes key : foreign) {
                if (db.remove(key, PURGED)) {
                    context.events().effects().add(db.index(), Request.wordsOf("DEL", key));
                    deleted++;
                }
                context.keyspace().openKeys().close();
            }
            isDue = cursor != 0;
            if (isDue && !hasTime.getAsBoolean()) {
                return false;
            }
        }
        if (deleted > 0) {
            LOG.info("Deleted {} of slots that other nodes own.", Figures.count(deleted, "key"));
            deleted = 0;
        }
        return true;
    }
}
