package dev.thaw.value;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stream: nodes of entries by their base ids, the {@link History} of entries that are gone, its groups and producers. */
public final class StreamValue implements Value {
    /** The ids and the count that a stream keeps even when the entries themselves are gone. */
    public record History(StreamId lastId, StreamId maxDeletedId, long entriesAdded) {}

    /** The size at which a node takes no more entries. Zero is no limit. */
    public record NodeLimits(long entries, long bytes) {}

    /** What to trim: the oldest entries, while there are more than {@code maxLength} or they precede {@code minId}. */
    public record Trim(long maxLength, StreamId minId, boolean wholeNodesOnly, long limit) {}

    private static final int MAX_NODE_BYTES = 1 << 30;

    private final NavigableMap<StreamId, StreamNode> nodes = new TreeMap<>();
    private final NavigableMap<Bytes, ConsumerGroup> groups = new TreeMap<>();
    private final StreamProducers producers = new StreamProducers();
    private History history = new History(StreamId.MIN, StreamId.MIN, 0);
    private long size;
    private long nodeBytes;
    private long groupBytes;
    // The node that was last appended to. It is forgotten when any node is removed.
    private @Nullable StreamNode tail;

    public long size() {
        return size;
    }

    public History history() {
        return history;
    }

    public void setHistory(History history) {
        this.history = history;
    }

    public StreamProducers producers() {
        return producers;
    }

    public StreamId lastId() {
        return history.lastId();
    }

    /** The id of the oldest entry, or 0-0 if there is none. */
    public StreamId firstId() {
        return edge(false).map(StreamEntry::id).orElse(StreamId.MIN);
    }

    /** The oldest or the newest entry. */
    public Optional<StreamEntry> edge(boolean newest) {
        return range(StreamId.MIN, StreamId.MAX, newest, 1).stream().findFirst();
    }

    /** The consumer groups by name. */
    public NavigableMap<Bytes, ConsumerGroup> groups() {
        return Collections.unmodifiableNavigableMap(groups);
    }

    /** Adds a consumer group. Returns false if the name is taken. */
    public boolean addGroup(Bytes name, ConsumerGroup group) {
        boolean isNew = groups.putIfAbsent(name.compact(), group) == null;
        if (isNew) {
            groupBytes += name.length() + group.memoryUsage();
            group.reportGrowthTo(bytes -> groupBytes += bytes);
        }
        return isNew;
    }

    public boolean removeGroup(Bytes name) {
        ConsumerGroup group = groups.remove(name);
        if (group != null) {
            groupBytes -= name.length() + group.memoryUsage();
        }
        return group != null;
    }

    public Collection<StreamNode> nodes() {
        return Collections.unmodifiableCollection(nodes.values());
    }

    /** Appends a node from a snapshot. */
    public void append(StreamNode node) {
        require(
                nodes.isEmpty()
                        || node.baseId().isAfter(nodes.lastEntry().getValue().lastId()),
                "the ids of a stream are out of order");
        if (node.liveCount() > 0) {
            nodes.put(node.baseId(), node);
            size += node.liveCount();
            nodeBytes += node.recount(false);
        }
    }

    /** Appends an entry whose id is after {@link #lastId()}. */
    public void append(StreamEntry entry, NodeLimits limits) {
        StreamNode node =
                tail != null || nodes.isEmpty() ? tail : nodes.lastEntry().getValue();
        // The last id can be set back to before a deleted entry, and a node's ids must rise.
        if (node != null && !entry.id().isAfter(history.maxDeletedId())) {
            node = rebuildLastNode(limits);
        }
        tail = appendTo(node, entry, limits);
        history = new History(entry.id(), history.maxDeletedId(), history.entriesAdded() + 1);
    }

    private @Nullable StreamNode rebuildLastNode(NodeLimits limits) {
        List<StreamEntry> live = range(nodes.lastKey(), StreamId.MAX, false, Long.MAX_VALUE);
        StreamNode last = nodes.pollLastEntry().getValue();
        size -= last.liveCount();
        nodeBytes += last.recount(true);
        StreamNode node = null;
        for (StreamEntry entry : live) {
            node = appendTo(node, entry, limits);
        }
        return node;
    }

    private StreamNode appendTo(@Nullable StreamNode last, StreamEntry entry, NodeLimits limits) {
        StreamNode node = last == null || isFull(last, entry, limits) ? StreamNode.startingAt(entry) : last;
        node.append(entry);
        nodeBytes += node.recount(false);
        if (node != last) {
            nodes.put(entry.id(), node);
        }
        size++;
        return node;
    }

    private static boolean isFull(StreamNode node, StreamEntry next, NodeLimits limits) {
        long bytes = node.items().byteSize();
        for (Bytes item : next.fieldsAndValues()) {
            bytes += item.length();
        }
        return bytes >= (limits.bytes() > 0 ? Math.min(limits.bytes(), MAX_NODE_BYTES) : MAX_NODE_BYTES)
                || (limits.entries() > 0 && node.usedCount() >= limits.entries());
    }

    /** Up to {@code limit} of the entries between two ids, both included. */
    public List<StreamEntry> range(StreamId from, StreamId to, boolean descending, long limit) {
        List<StreamEntry> entries = new ArrayList<>();
        forEach(from, to, descending, limit, entries::add);
        return entries;
    }

    /** Visits what {@link #range} would list. */
    public void forEach(StreamId from, StreamId to, boolean descending, long limit, Consumer<StreamEntry> action) {
        if (from.isAfter(to) || limit <= 0) {
            return;
        }
        long[] left = {limit};
        Predicate<StreamEntry> visitor = entry -> {
            action.accept(entry);
            return --left[0] > 0;
        };
        NavigableMap<StreamId, StreamNode> span =
                nodes.subMap(Objects.requireNonNullElse(nodes.floorKey(from), from), true, to, true);
        for (StreamNode node : (descending ? span.descendingMap() : span).values()) {
            if (!node.visit(from, to, descending, visitor)) {
                break;
            }
        }
    }

    public void forEach(Consumer<StreamEntry> action) {
        forEach(StreamId.MIN, StreamId.MAX, false, Long.MAX_VALUE, action);
    }

    /** Visits up to {@code limit} of the entries that follow an id. */
    public void forEachAfter(StreamId id, long limit, Consumer<StreamEntry> action) {
        if (lastId().isAfter(id)) {
            forEach(id.next().orElseThrow(), StreamId.MAX, false, limit, action);
        }
    }

    public Optional<StreamEntry> firstAfter(StreamId id) {
        return id.next()
                .flatMap(next -> range(next, StreamId.MAX, false, 1).stream().findFirst());
    }

    public Optional<StreamEntry> get(StreamId id) {
        return range(id, id, false, 1).stream().findFirst();
    }

    public boolean delete(StreamId id) {
        Map.Entry<StreamId, StreamNode> floor = nodes.floorEntry(id);
        if (floor == null || deleteFrom(floor.getValue(), id, id, 1) == 0) {
            return false;
        }
        if (id.isAfter(history.maxDeletedId())) {
            history = new History(history.lastId(), id, history.entriesAdded());
        }
        return true;
    }

    /** Removes the oldest entries, as XTRIM does, and returns how many. */
    public long trim(Trim trim) {
        long sizeBefore = size;
        while (!nodes.isEmpty()) {
            StreamNode node = nodes.firstEntry().getValue();
            if (sizeBefore - size + node.liveCount() > trim.limit()) {
                break;
            }
            boolean byId = !trim.minId().equals(StreamId.MIN);
            if (size - node.liveCount() >= trim.maxLength()
                    || (byId && trim.minId().isAfter(node.lastId()))) {
                nodes.pollFirstEntry();
                nodeBytes += node.recount(true);
                tail = null;
                size -= node.liveCount();
                continue;
            }
            if (!trim.wholeNodesOnly()) {
                StreamId upTo = trim.minId().previous().orElse(StreamId.MAX);
                deleteFrom(node, StreamId.MIN, upTo, byId ? Long.MAX_VALUE : size - trim.maxLength());
            }
            break;
        }
        return sizeBefore - size;
    }

    /**
     * Visits the entries that a trim would remove if it passed over some. It looks no further than the first node that it
     * could not have removed whole, and does not keep to whole nodes.
     */
    public void forEachTrimmable(Trim trim, Predicate<StreamId> mustStay, Consumer<StreamId> action) {
        boolean byId = !trim.minId().equals(StreamId.MIN);
        long[] taken = {0};
        for (StreamNode node : nodes.values()) {
            if (taken[0] + node.liveCount() > trim.limit()) {
                return;
            }
            boolean whole =
                    byId ? trim.minId().isAfter(node.lastId()) : size - taken[0] - node.liveCount() >= trim.maxLength();
            node.visit(StreamId.MIN, StreamId.MAX, false, entry -> {
                boolean due = byId ? trim.minId().isAfter(entry.id()) : size - taken[0] > trim.maxLength();
                if (due && !mustStay.test(entry.id())) {
                    taken[0]++;
                    action.accept(entry.id());
                }
                return due;
            });
            if (!whole) {
                return;
            }
        }
    }

    private int deleteFrom(StreamNode node, StreamId from, StreamId to, long limit) {
        int deleted = node.delete(from, to, limit);
        size -= deleted;
        nodeBytes += node.recount(node.liveCount() == 0);
        if (node.liveCount() == 0) {
            nodes.remove(node.baseId());
            tail = null;
        }
        return deleted;
    }

    /** How many entries were ever added up to and including this id, or {@link ConsumerGroup#UNKNOWN}. */
    public long entriesAddedUpTo(StreamId id) {
        return entriesAddedUpTo(id, this::firstId);
    }

    private long entriesAddedUpTo(StreamId id, Supplier<StreamId> firstId) {
        long added = history.entriesAdded();
        if (added == 0 || (size == 0 && !id.isAfter(lastId()))) {
            return added;
        }
        if (!id.equals(StreamId.MIN) && history.maxDeletedId().isAfter(id)) {
            return ConsumerGroup.UNKNOWN;
        }
        if (id.equals(lastId())) {
            return added;
        }
        StreamId first = firstId.get();
        if (id.isAfter(lastId()) || id.isAfter(first) || hasGapsFrom(first)) {
            return ConsumerGroup.UNKNOWN;
        }
        return added - size + (id.equals(first) ? 1 : 0);
    }

    /**
     * The count of entries that a group has read, once it is given the next.
     *
     * @param first what {@link #firstId} gives, which is too slow to ask for each entry
     */
    public long entriesReadAfter(ConsumerGroup group, StreamId next, StreamId first) {
        StreamId previous = group.lastDeliveredId();
        boolean countHolds =
                group.entriesRead() != ConsumerGroup.UNKNOWN && !first.isAfter(previous) && !hasGapsFrom(previous);
        return countHolds ? group.entriesRead() + 1 : entriesAddedUpTo(next, () -> first);
    }

    /** How many entries a group has yet to be given, where that can be known. */
    public OptionalLong lagOf(ConsumerGroup group) {
        StreamId reached = group.lastDeliveredId();
        if (size == 0 || (firstId().isAfter(reached) && !hasGapsFrom(firstId()))) {
            return OptionalLong.of(size);
        }
        boolean countHolds = group.entriesRead() != ConsumerGroup.UNKNOWN && !hasGapsFrom(reached);
        long read = countHolds ? group.entriesRead() : entriesAddedUpTo(reached);
        return read == ConsumerGroup.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(history.entriesAdded() - read);
    }

    /** Whether an entry at or after this id may have been deleted, other than by trimming. */
    private boolean hasGapsFrom(StreamId id) {
        StreamId deleted = history.maxDeletedId();
        return !deleted.equals(StreamId.MIN) && !id.isAfter(deleted);
    }

    @Override
    public long memoryUsage() {
        return 320 + nodeBytes + groupBytes + producers.memoryUsage();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.stream(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.stream(this);
    }

    @Override
    public String typeName() {
        return "stream";
    }

    @Override
    public String encoding() {
        return "stream";
    }

    @Override
    public StreamValue copy() {
        StreamValue copy = new StreamValue();
        nodes.values().forEach(node -> copy.append(node.copy()));
        groups.forEach((name, group) -> copy.addGroup(name, group.copy()));
        copy.history = history;
        producers.copyTo(copy.producers);
        return copy;
    }
}
