package dev.thaw.tools;

import dev.thaw.bytes.Fingerprints;
import dev.thaw.rdb.Entry;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Moves keys to other databases, all at once, so that two can swap. Two keys that would become one are an error. */
final class Renumbering extends ForwardingSink {
    private final Map<Integer, Integer> numbers;
    private final Set<Integer> destinations;
    private final Set<Integer> unseen;
    private final Consumer<String> notices;
    private final Fingerprints arrived = new Fingerprints(1);

    Renumbering(Map<Integer, Integer> numbers, Consumer<String> notices, EntrySink next) {
        super(next);
        this.numbers = numbers;
        this.destinations = Set.copyOf(numbers.values());
        this.unseen = new TreeSet<>(numbers.keySet());
        this.notices = notices;
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        int db = numbers.getOrDefault(entry.db(), entry.db());
        unseen.remove(entry.db());
        if (destinations.contains(db) && !arrived.add(db, entry.key(), entry.db())) {
            throw new ToolException("The key \"" + Printable.briefly(entry.key()) + "\" is in databases "
                    + arrived.find(db, entry.key()).orElseThrow().get(0) + " and " + entry.db()
                    + ", which --map-db would join in " + db
                    + "; keep them apart, or leave it out with --db or --exclude.");
        }
        super.key(Entries.inDatabase(entry, db));
    }

    @Override
    public void finish() throws IOException, ToolException {
        super.finish();
        unseen.forEach(db -> notices.accept("--map-db found no keys to move from database " + db + "."));
    }
}
