package dev.thaw.value;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.packed.Listpack;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A small sorted set: a listpack of members and scores in rank order. */
record PackedSortedSet(Listpack pairs) implements SortedSetEncoding {
    /** Checks the scores of a listpack from a snapshot, and tells whether they are in order. */
    boolean isSorted() {
        boolean sorted = true;
        int previous = -1;
        double previousScore = 0;
        for (int at = pairs.first(); at < pairs.end(); at = pairs.skip(at, 2)) {
            double score = scoreAt(pairs.next(at));
            require(!Double.isNaN(score), "a score is not a number");
            sorted &= previous < 0 || previousScore < score || entryAt(previous).compareTo(entryAt(at)) < 0;
            previous = at;
            previousScore = score;
        }
        return sorted;
    }

    @Override
    public int size() {
        return pairs.size() / 2;
    }

    @Override
    public OptionalDouble scoreOf(Bytes member) {
        int position = pairs.find(member, 2);
        return position < 0 ? OptionalDouble.empty() : OptionalDouble.of(scoreAt(pairs.next(position)));
    }

    @Override
    public boolean put(Bytes member, double score) {
        Bytes digits = Doubles.format(score + 0.0); // As in Redis, a packed -0 is 0.
        pairs.ensureRoom(Listpack.maxSizeOf(member) + Listpack.maxSizeOf(digits));
        boolean added = !remove(member);
        ScoredMember entry = new ScoredMember(member, score);
        int position = pairs.positionOf(2 * countLeading(other -> other.compareTo(entry) < 0));
        pairs.insert(position, digits);
        pairs.insert(position, member);
        return added;
    }

    @Override
    public boolean remove(Bytes member) {
        int position = pairs.find(member, 2);
        if (position >= 0) {
            pairs.remove(position, 2);
        }
        return position >= 0;
    }

    // Bisects the listpack, since stepping over entries is cheap and parsing a score is not.
    @Override
    public int countLeading(Predicate<ScoredMember> test) {
        int low = 0;
        int lowPosition = pairs.first();
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            int position = pairs.skip(lowPosition, 2 * (middle - low));
            if (test.test(entryAt(position))) {
                low = middle + 1;
                lowPosition = pairs.skip(position, 2);
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public void forEach(int from, int to, boolean descending, Consumer<ScoredMember> action) {
        int at = pairs.positionOf(2 * (descending ? to : from));
        for (int left = to - from; left > 0; left--) {
            if (descending) {
                at = pairs.previous(pairs.previous(at));
                action.accept(entryAt(at));
            } else {
                action.accept(entryAt(at));
                at = pairs.skip(at, 2);
            }
        }
    }

    private ScoredMember entryAt(int position) {
        return new ScoredMember(pairs.get(position), scoreAt(pairs.next(position)));
    }

    private double scoreAt(int position) {
        return pairs.isInteger(position)
                ? (double) pairs.getInteger(position)
                : Doubles.parseSaturating(pairs.get(position));
    }
}
