package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The keys that have been opened for a change whose effects are not yet certain to be propagated. If the work fails
 * half-way, these are all the keys that may differ from the AOF and the replicas.
 */
public final class OpenKeys {
    /** What a key holds after a failed command. It has no value if it is gone. */
    public record State(int db, Bytes key, Optional<Value> value, long deadline) {}

    private record Opened(Database db, Bytes key) {}

    private static final int MAX_IDLE_CAPACITY = 1024;

    private final ArrayList<Opened> opened = new ArrayList<>();

    OpenKeys() {}

    /** Forgets the open keys. Called once the effects of all changes so far have been handed over for propagation. */
    public void close() {
        boolean wasLarge = opened.size() > MAX_IDLE_CAPACITY;
        opened.clear();
        if (wasLarge) {
            opened.trimToSize();
        }
    }

    /**
     * After a failure, completes the bookkeeping of each open key as it now is, gives its state to {@code witness}, and
     * forgets them all.
     */
    public void repair(Consumer<State> witness) {
        List<Opened> keys = opened.stream().distinct().toList();
        close();
        keys.forEach(open -> witness.accept(open.db.repair(open.key)));
    }

    @SuppressWarnings("ReferenceEquality") // It only spares the commonest repeats an entry.
    void add(Database db, Bytes key) {
        Opened last = opened.isEmpty() ? null : opened.get(opened.size() - 1);
        if (last == null || last.key != key || last.db != db) {
            opened.add(new Opened(db, key));
        }
    }
}
