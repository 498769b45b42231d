package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Keys or members with their deadlines, looked up by name or taken earliest first. */
public final class ExpiryIndex {
    private static final long ITEM_BYTES = 160;

    private record Item(long deadline, Bytes name) {
        /** A search bound that sorts before every item with this deadline. */
        static Item before(long deadline) {
            return new Item(deadline, Bytes.EMPTY);
        }
    }

    private final Map<Bytes, Item> byName = new HashMap<>();
    private final NavigableSet<Item> byDeadline =
            new TreeSet<>(Comparator.comparingLong(Item::deadline).thenComparing(Item::name));
    private long memoryUsage;

    // How many deadlines had passed at the time last asked about, so that each is counted only once.
    private long countedAt = Long.MIN_VALUE;
    private int dueCount;

    /** The memory usage of one name in the index. */
    public static long memoryUsageOf(Bytes name) {
        return ITEM_BYTES + name.length();
    }

    public int size() {
        return byName.size();
    }

    public long memoryUsage() {
        return memoryUsage;
    }

    public long deadlineOf(Bytes name) {
        Item item = byName.get(name);
        return item == null ? Deadline.NONE : item.deadline();
    }

    /** Sets a name's deadline. {@link Deadline#NONE} removes the name from the index. */
    public void set(Bytes name, long deadline) {
        Item item = deadline == Deadline.NONE ? null : new Item(deadline, name.compact());
        Item old = byName.isEmpty() ? null : byName.remove(name);
        if (old != null) {
            byDeadline.remove(old);
            count(old, -1);
        }
        if (item != null) {
            byName.put(item.name(), item);
            byDeadline.add(item);
            count(item, 1);
        }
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

    /** All the names, earliest deadline first. */
    List<Bytes> names() {
        return byDeadline.stream().map(Item::name).toList();
    }

    long earliestDeadlineFrom(long now) {
        Item item = byDeadline.ceiling(Item.before(now));
        return item == null ? Deadline.NONE : item.deadline();
    }

    int countDue(long now) {
        int between = byDeadline
                .subSet(Item.before(Math.min(countedAt, now)), Item.before(Math.max(countedAt, now)))
                .size();
        dueCount += now > countedAt ? between : -between;
        countedAt = now;
        return dueCount;
    }

    private void count(Item item, int sign) {
        memoryUsage += sign * memoryUsageOf(item.name());
        dueCount += item.deadline() < countedAt ? sign : 0;
    }
}
