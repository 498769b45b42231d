package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * Collects what an output cannot hold: data, which is left out only with {@code --allow-loss}, and bookkeeping, which
 * gets a notice.
 */
final class Losses {
    private static final int MAX_NAMED = 10;

    private static final class Loss {
        final List<String> named = new ArrayList<>();
        long count;
    }

    private final String destination;
    private final Map<String, Loss> data = new LinkedHashMap<>();
    private final Set<String> bookkeeping = new LinkedHashSet<>();

    Losses(String destination) {
        this.destination = destination;
    }

    void data(String kind, Entry entry) {
        data(kind, "\"" + Printable.briefly(entry.key()) + "\" in database " + entry.db());
    }

    void data(String kind, String name) {
        Loss loss = data.computeIfAbsent(kind, unused -> new Loss());
        if (loss.count++ < MAX_NAMED) {
            loss.named.add(name);
        }
    }

    void bookkeeping(String kind) {
        bookkeeping.add(kind);
    }

    void requireNone(String remedy) throws ToolException {
        if (!data.isEmpty()) {
            throw new ToolException(destination + " cannot hold " + describe() + "; " + remedy + ".");
        }
    }

    void report(Consumer<String> notices) {
        if (!data.isEmpty()) {
            notices.accept("Left out " + describe() + ".");
        }
        bookkeeping.forEach(
                kind -> notices.accept("Left out " + kind + ", for which " + destination + " has no place."));
    }

    private String describe() {
        StringJoiner kinds = new StringJoiner(", or ");
        data.forEach((kind, loss) -> kinds.add(kind + " (" + String.join(", ", loss.named)
                + (loss.count > MAX_NAMED ? ", and " + (loss.count - MAX_NAMED) + " more)" : ")")));
        return kinds.toString();
    }
}
