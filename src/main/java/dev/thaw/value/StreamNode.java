package dev.thaw.value;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/**
 * A run of stream entries in one listpack, laid out as in a snapshot. Ids are stored as differences from a base id, and
 * an entry with the node's usual fields holds only its values. A deleted entry stays, marked, until its node goes.
 *
 * <pre>
 * node:   live count | deleted count | number of usual fields | usual fields... | 0 | entries...
 * entry:  flags | time delta | sequence delta | values...                     | number of items before this one
 *    or:  flags | time delta | sequence delta | number of fields | pairs...   | number of items before this one
 * </pre>
 */
public final class StreamNode {
    private static final int DELETED = 1;
    private static final int USUAL_FIELDS = 2;
    // The most that the five numbers of an entry take, with the growth of the node's live count.
    private static final int MAX_FRAME_BYTES = 40;

    private final StreamId baseId;
    private final Listpack items;
    private long counted;

    private StreamNode(StreamId baseId, Listpack items) {
        this.baseId = baseId;
        this.items = items;
    }

    /** A node whose base id and usual fields are those of the entry that is about to be appended. */
    static StreamNode startingAt(StreamEntry entry) {
        List<Bytes> pairs = entry.fieldsAndValues();
        Listpack items = new Listpack().add(0).add(0).add(pairs.size() / 2);
        for (int i = 0; i < pairs.size(); i += 2) {
            items.add(pairs.get(i));
        }
        return new StreamNode(entry.id(), items.add(0));
    }

    /** Checks and takes over a node from a snapshot. */
    public static StreamNode adopt(StreamId baseId, Listpack items) {
        StreamNode node = new StreamNode(baseId, items);
        long[] counts = new long[2];
        StreamId previous = null;
        for (Cursor cursor = node.cursor(); cursor.advance(); ) {
            require(
                    previous == null ? !baseId.isAfter(cursor.id) : cursor.id.isAfter(previous),
                    "the ids of a stream are out of order");
            previous = cursor.id;
            counts[cursor.isDeleted() ? 1 : 0]++;
        }
        require(
                counts[0] == node.header(0) && counts[1] == node.header(1),
                "a stream node misstates its number of entries");
        return node;
    }

    public StreamId baseId() {
        return baseId;
    }

    /** The listpack itself, which must not be changed. */
    public Listpack items() {
        return items;
    }

    /**
     * How much the node's memory usage has changed since the last call. A node that is {@code gone} from its stream
     * uses none.
     */
    long recount(boolean gone) {
        long before = counted;
        counted = gone ? 0 : 100 + items.memoryUsage();
        return counted - before;
    }

    int liveCount() {
        return (int) header(0);
    }

    int usedCount() {
        return (int) (header(0) + header(1));
    }

    /** The id of the last entry, deleted or not. */
    StreamId lastId() {
        StreamId last = baseId;
        for (Cursor cursor = cursor(); cursor.advance(); ) {
            last = cursor.id;
        }
        return last;
    }

    void append(StreamEntry entry) {
        List<Bytes> pairs = entry.fieldsAndValues();
        boolean usual = hasUsualFields(pairs);
        long bytes = MAX_FRAME_BYTES;
        for (int i = usual ? 1 : 0; i < pairs.size(); i += usual ? 2 : 1) {
            bytes += Listpack.maxSizeOf(pairs.get(i));
        }
        items.ensureRoom(bytes);
        int sizeBefore = items.size();
        items.add(usual ? USUAL_FIELDS : 0)
                .add(entry.id().time() - baseId.time())
                .add(entry.id().sequence() - baseId.sequence());
        if (!usual) {
            items.add(pairs.size() / 2);
        }
        for (int i = usual ? 1 : 0; i < pairs.size(); i += usual ? 2 : 1) {
            items.add(pairs.get(i));
        }
        items.add(items.size() - sizeBefore);
        addToHeader(0, 1);
    }

    /** Visits the live entries between two ids, both included, and returns false if the visitor did. */
    boolean visit(StreamId from, StreamId to, boolean descending, Predicate<StreamEntry> visitor) {
        Deque<Cursor> postponed = new ArrayDeque<>();
        for (Cursor cursor = cursor(); cursor.advance() && !cursor.id.isAfter(to); ) {
            if (cursor.isDeleted() || from.isAfter(cursor.id)) {
                continue;
            }
            if (descending) {
                postponed.push(new Cursor(cursor.start, cursor.usualCount));
            } else if (!visitor.test(cursor.entry())) {
                return false;
            }
        }
        return postponed.stream().allMatch(cursor -> cursor.advance() && visitor.test(cursor.entry()));
    }

    /** Deletes up to {@code limit} of the entries between two ids, both included. Returns how many. */
    int delete(StreamId from, StreamId to, long limit) {
        int deleted = 0;
        for (Cursor cursor = cursor(); deleted < limit && cursor.advance() && !cursor.id.isAfter(to); ) {
            if (!cursor.isDeleted() && !from.isAfter(cursor.id)) {
                int sizeBefore = items.byteSize();
                items.set(cursor.start, cursor.flags | DELETED);
                cursor.at += items.byteSize() - sizeBefore;
                deleted++;
            }
        }
        addToHeader(0, -deleted);
        addToHeader(1, deleted);
        return deleted;
    }

    StreamNode copy() {
        return new StreamNode(baseId, items.copy());
    }

    private boolean hasUsualFields(List<Bytes> pairs) {
        if (header(2) != pairs.size() / 2) {
            return false;
        }
        for (int i = 0, at = items.positionOf(3); i < pairs.size(); i += 2, at = items.next(at)) {
            if (!items.view(at).equals(pairs.get(i))) {
                return false;
            }
        }
        return true;
    }

    private long header(int index) {
        return items.getInteger(items.positionOf(index));
    }

    private void addToHeader(int index, int change) {
        items.set(items.positionOf(index), header(index) + change);
    }

    private Cursor cursor() {
        require(items.size() > 3, "a stream node lacks its header");
        Cursor cursor = new Cursor(items.positionOf(3), header(2));
        cursor.skip(cursor.usualCount);
        require(cursor.nextInteger() == 0, "a stream node has a malformed header");
        return cursor;
    }

    /** Steps from entry to entry, checking the layout as it goes. */
    private final class Cursor {
        final long usualCount;
        int at;
        int start;
        int contentAt;
        long flags;
        long fieldCount;
        StreamId id = baseId;

        Cursor(int at, long usualCount) {
            this.at = at;
            this.usualCount = usualCount;
        }

        boolean advance() {
            if (at == items.end()) {
                return false;
            }
            start = at;
            flags = nextInteger();
            id = new StreamId(baseId.time() + nextInteger(), baseId.sequence() + nextInteger());
            fieldCount = isUsual() ? usualCount : nextInteger();
            contentAt = at;
            skip(fieldCount);
            skip(isUsual() ? 0 : fieldCount);
            require(
                    nextInteger() == (isUsual() ? 3 + fieldCount : 4 + 2 * fieldCount),
                    "a stream entry misstates its size");
            return true;
        }

        boolean isDeleted() {
            return (flags & DELETED) != 0;
        }

        boolean isUsual() {
            return (flags & USUAL_FIELDS) != 0;
        }

        StreamEntry entry() {
            PackedPairs pairs = isUsual()
                    ? new PackedPairs(items, (int) fieldCount, items.positionOf(3), contentAt, 1)
                    : new PackedPairs(
                            items, (int) fieldCount, contentAt, items.skip(contentAt, fieldCount == 0 ? 0 : 1), 2);
            return new StreamEntry(id, pairs);
        }

        long nextInteger() {
            long value = items.getInteger(at);
            at = items.next(at);
            return value;
        }

        void skip(long count) {
            for (long i = 0; i != count; i++) {
                require(at < items.end(), "a stream entry runs past the end of its node");
                at = items.next(at);
            }
        }
    }
}
