package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The storage of a sorted set. Ranks count from 0, and a range of them excludes its end. */
sealed interface SortedSetEncoding permits PackedSortedSet, TreeSortedSet {
    int size();

    OptionalDouble scoreOf(Bytes member);

    /** Adds a member or moves it. Returns whether it is new. */
    boolean put(Bytes member, double score);

    boolean remove(Bytes member);

    int countLeading(Predicate<ScoredMember> test);

    void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action);
}
