package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.Listpack;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set. Every kind of range is first turned into ranks with {@link #countLeading}. Ranks count from 0, and a
 * range of them excludes its end.
 */
public final class SortedSetValue implements Value {
    private static final int MEMBERS_PER_BATCH = 128;
    private static final int BYTES_PER_MEMBER = 72;

    private SortedSetEncoding encoding;

    public SortedSetValue() {
        this(new PackedSortedSet(new Listpack()));
    }

    private SortedSetValue(SortedSetEncoding encoding) {
        this.encoding = encoding;
    }

    static SortedSetValue of(Listpack checked) {
        return new SortedSetValue(new PackedSortedSet(checked));
    }

    static SortedSetValue expecting(long members) {
        return members > ListpackLimits.MAX_MEMBERS ? new SortedSetValue(new TreeSortedSet()) : new SortedSetValue();
    }

    /** Checks and takes over a listpack of members and scores from a snapshot. */
    public static SortedSetValue adopt(Listpack pairs) {
        ListpackLimits.requireDistinct(pairs, 2);
        PackedSortedSet packed = new PackedSortedSet(pairs);
        boolean keep = packed.isSorted() && ListpackLimits.canKeep(pairs, 2 * ListpackLimits.MAX_MEMBERS);
        return new SortedSetValue(keep ? packed : treeOf(packed));
    }

    public static SortedSetValue of(Stream<ScoredMember> members, MemoryBudget budget) {
        SortedSetValue set = new SortedSetValue();
        members.forEach(entry -> {
            budget.reserve((long) BYTES_PER_MEMBER + entry.member().length());
            set.put(entry.member(), entry.score());
        });
        return set;
    }

    public int size() {
        return encoding.size();
    }

    public OptionalDouble scoreOf(Bytes member) {
        return encoding.scoreOf(member);
    }

    /** Prefetches these members into the processor's cache, since they are about to be looked up. */
    public void prefetch(int count, IntFunction<Bytes> members) {
        if (encoding instanceof TreeSortedSet tree) {
            tree.prefetch(count, members);
        }
    }

    /** Adds a member or moves it to a new score. Returns whether it is new. */
    public boolean put(Bytes member, double score) {
        if (encoding instanceof PackedSortedSet
                && (!ListpackLimits.fits(member)
                        || (size() >= ListpackLimits.MAX_MEMBERS
                                && scoreOf(member).isEmpty()))) {
            encoding = treeOf(encoding);
        }
        return encoding.put(member, score);
    }

    public boolean remove(Bytes member) {
        return encoding.remove(member);
    }

    /** How many members pass a test that holds for all members up to some rank and for none after it. */
    public int countLeading(Predicate<ScoredMember> test) {
        return encoding.countLeading(test);
    }

    public void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        if (from < to) {
            encoding.forEach(from, to, descending, action);
        }
    }

    public void forEach(Consumer<ScoredMember> action) {
        forEach(0, size(), false, action);
    }

    public List<ScoredMember> range(int from, int to, boolean descending) {
        List<ScoredMember> members = new ArrayList<>();
        forEach(from, to, descending, members::add);
        return members;
    }

    /** The members between two ranks, fetched in batches as they are needed. The set must not change meanwhile. */
    public Stream<ScoredMember> members(int from, int to, boolean descending) {
        return IntStream.iterate(0, done -> done < to - from, done -> done + MEMBERS_PER_BATCH)
                .mapToObj(done -> {
                    int count = Math.min(MEMBERS_PER_BATCH, to - from - done);
                    int start = descending ? to - done - count : from + done;
                    return range(start, start + count, descending);
                })
                .flatMap(List::stream);
    }

    public ScoredMember at(int rank) {
        return range(rank, rank + 1, false).get(0);
    }

    public boolean hasNegativeZero() {
        return range(countLeading(entry -> entry.score() < 0), countLeading(entry -> entry.score() <= 0), false)
                .stream()
                .anyMatch(entry -> Double.compare(entry.score(), 0) < 0);
    }

    public void removeRange(int from, int to) {
        for (int left = to - from; left > 0; left -= MEMBERS_PER_BATCH) {
            range(from, from + Math.min(left, MEMBERS_PER_BATCH), false).forEach(entry -> remove(entry.member()));
        }
    }

    /** Scans as {@link HashIndex#scan} does. A small set is visited whole. */
    public long scan(long cursor, long count, Consumer<ScoredMember> visitor) {
        if (encoding instanceof TreeSortedSet tree) {
            return tree.scan(cursor, count, visitor);
        }
        forEach(visitor);
        return 0;
    }

    @Override
    public long memoryUsage() {
        return encoding instanceof TreeSortedSet tree
                ? tree.memoryUsage()
                : 32 + ((PackedSortedSet) encoding).pairs().memoryUsage();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.sortedSet(this);
    }

    @Override
    public <X extends Exception> void accept(VoidVisitor<X> visitor) throws X {
        visitor.sortedSet(this);
    }

    @Override
    public @Nullable PackedValue packed() {
        return encoding instanceof PackedSortedSet packed
                ? new PackedValue(PackedValue.Kind.ZSET, packed.pairs().asStored())
                : null;
    }

    @Override
    public String typeName() {
        return "zset";
    }

    @Override
    public String encoding() {
        return encoding instanceof PackedSortedSet ? "listpack" : "skiplist";
    }

    @Override
    public boolean isEmptyCollection() {
        return size() == 0;
    }

    @Override
    public SortedSetValue copy() {
        return new SortedSetValue(
                encoding instanceof PackedSortedSet packed
                        ? new PackedSortedSet(packed.pairs().copy())
                        : treeOf(encoding));
    }

    private static TreeSortedSet treeOf(SortedSetEncoding source) {
        TreeSortedSet tree = new TreeSortedSet();
        source.forEach(0, source.size(), false, entry -> tree.put(entry.member(), entry.score()));
        return tree;
    }
}
