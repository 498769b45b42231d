package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.Listpack;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sorted set. Every kind of range is first turned into ranks with {@link #countLeading}. Ranks count from 0, and a
 * range of them excludes its end.
 */
public final class SortedSetValue implements Value {
    private static final int MEMBERS_PER_BATCH = 128;
    private static final int BYTES_PER_MEMBER = 72;

    private Ranking ranking;

    public SortedSetValue() {
        this(new PackedRanking(new Listpack()));
    }

    private SortedSetValue(Ranking ranking) {
        this.ranking = ranking;
    }

    static SortedSetValue expecting(long members) {
        return members > Packing.MAX_MEMBERS ? new SortedSetValue(new TreeRanking()) : new SortedSetValue();
    }

    /** Checks and takes over a listpack of members and scores from a snapshot. */
    public static SortedSetValue adopt(Listpack pairs) {
        Packing.requireDistinct(pairs, 2);
        PackedRanking packed = new PackedRanking(pairs);
        boolean keep = packed.isSorted() && Packing.canKeep(pairs, 2 * Packing.MAX_MEMBERS);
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
        return ranking.size();
    }

    public OptionalDouble scoreOf(Bytes member) {
        return ranking.scoreOf(member);
    }

    /** Adds a member or moves it to a new score. Returns whether it is new. */
    public boolean put(Bytes member, double score) {
        if (ranking instanceof PackedRanking
                && (!Packing.fits(member)
                        || (size() >= Packing.MAX_MEMBERS && scoreOf(member).isEmpty()))) {
            ranking = treeOf(ranking);
        }
        return ranking.put(member, score);
    }

    public boolean remove(Bytes member) {
        return ranking.remove(member);
    }

    /** How many members pass a test that holds for all members up to some rank and for none after it. */
    public int countLeading(Predicate<ScoredMember> test) {
        return ranking.countLeading(test);
    }

    public void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        if (from < to) {
            ranking.forEach(from, to, descending, action);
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
        if (ranking instanceof TreeRanking tree) {
            return tree.scan(cursor, count, visitor);
        }
        forEach(visitor);
        return 0;
    }

    @Override
    public long footprint() {
        return ranking instanceof TreeRanking tree
                ? tree.footprint()
                : 32 + ((PackedRanking) ranking).pairs().footprint();
    }

    @Override
    public String typeName() {
        return "zset";
    }

    @Override
    public String encoding() {
        return ranking instanceof PackedRanking ? "listpack" : "skiplist";
    }

    @Override
    public boolean isExhausted() {
        return size() == 0;
    }

    @Override
    public SortedSetValue copy() {
        return new SortedSetValue(
                ranking instanceof PackedRanking packed
                        ? new PackedRanking(packed.pairs().copy())
                        : treeOf(ranking));
    }

    private static TreeRanking treeOf(Ranking source) {
        TreeRanking tree = new TreeRanking();
        source.forEach(0, source.size(), false, entry -> tree.put(entry.member(), entry.score()));
        return tree;
    }
}
