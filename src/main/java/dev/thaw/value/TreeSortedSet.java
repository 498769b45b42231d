package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** A large sorted set: a dictionary and a tree over the same items, so that a member is one object. */
final class TreeSortedSet implements SortedSetEncoding {
    private final Dictionary items = new Dictionary(RankedItem::memberOf);
    private final RankTree tree = new RankTree();

    @Override
    public int size() {
        return items.size();
    }

    @Override
    public OptionalDouble scoreOf(Bytes member) {
        byte[] item = items.get(member);
        return item == null ? OptionalDouble.empty() : OptionalDouble.of(RankedItem.scoreOf(item));
    }

    @Override
    public boolean put(Bytes member, double score) {
        byte[] item = items.get(member);
        if (item == null) {
            add(RankedItem.of(member, score), score);
        } else if (RankedItem.scoreOf(item) != score) {
            tree.add(score, item);
            tree.remove(RankedItem.scoreOf(item), item);
            RankedItem.setScore(item, score);
        }
        return item == null;
    }

    private void add(byte[] item, double score) {
        tree.add(score, item);
        try {
            items.put(item);
        } catch (OutOfMemoryError failure) {
            tree.remove(score, item);
            throw failure;
        }
    }

    @Override
    public boolean remove(Bytes member) {
        byte[] item = items.remove(member);
        if (item != null) {
            tree.remove(RankedItem.scoreOf(item), item);
        }
        return item != null;
    }

    @Override
    public int countLeading(Predicate<ScoredMember> test) {
        return tree.countLeading(test);
    }

    @Override
    public void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        tree.forEach(from, to, descending, action);
    }

    void prefetch(int count, IntFunction<Bytes> members) {
        items.prefetch(count, members);
    }

    long scan(long cursor, long count, Consumer<ScoredMember> visitor) {
        return items.scan(
                cursor,
                count,
                item -> visitor.accept(new ScoredMember(RankedItem.memberOf(item), RankedItem.scoreOf(item))));
    }

    /** A slot of the tree is 12 bytes, and about two thirds of them are in use. */
    long memoryUsage() {
        return items.memoryUsage() + 1000 + 18L * size();
    }
}
