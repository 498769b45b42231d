package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Names with deadlines, looked up by name or taken earliest first. */
public final class Schedule {
    private record Item(long deadline, Bytes name) {}

    private final Map<Bytes, Item> byName = new HashMap<>();
    private final NavigableSet<Item> byDeadline =
            new TreeSet<>(Comparator.comparingLong(Item::deadline).thenComparing(Item::name));

    public int size() {
        return byName.size();
    }

    public long deadlineOf(Bytes name) {
        Item item = byName.get(name);
        return item == null ? Deadline.NONE : item.deadline();
    }

    /** {@link Deadline#NONE} takes the name off the schedule. */
    public void set(Bytes name, long deadline) {
        Item old = byName.isEmpty() ? null : byName.remove(name);
        if (old != null) {
            byDeadline.remove(old);
        }
        if (deadline != Deadline.NONE) {
            Item item = new Item(deadline, name.compact());
            byName.put(item.name(), item);
            byDeadline.add(item);
        }
    }

    /** Earliest first. */
    public List<Bytes> names() {
        return byDeadline.stream().map(Item::name).toList();
    }

    public long earliestDeadline() {
        return byName.isEmpty() ? Deadline.NONE : byDeadline.first().deadline();
    }

    /** The name with the earliest deadline, if that has passed. */
    public Optional<Bytes> firstDue(long now) {
        return Deadline.hasPassed(earliestDeadline(), now)
                ? Optional.of(byDeadline.first().name())
                : Optional.empty();
    }
}
