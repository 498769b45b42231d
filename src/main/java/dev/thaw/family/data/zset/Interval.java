package dev.thaw.family.data.zset;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.family.data.support.IndexRange;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import java.util.function.Predicate;

/** A stretch of a sorted set, by rank, score or name. Whichever way it is given, it comes down to a range of ranks. */
interface Interval {
    IndexRange ranksIn(SortedSetValue set);

    /** How the two ends of an interval are given. */
    enum By {
        RANK,
        SCORE,
        LEX;

        /** Where the order is descending, the ends come highest first. */
        Interval parse(Bytes start, Bytes stop, boolean descending) {
            Bytes min = descending ? stop : start;
            Bytes max = descending ? start : stop;
            return switch (this) {
                case RANK -> ranks(Arguments.toLong(start), Arguments.toLong(stop), descending);
                case SCORE -> between(beforeScore(min, false), beforeScore(max, true));
                case LEX -> between(beforeName(min, false), beforeName(max, true));
            };
        }
    }

    private static Interval ranks(long start, long stop, boolean descending) {
        return set -> {
            IndexRange range = IndexRange.of(start, stop, set.size());
            return descending ? range.mirrored(set.size()) : range;
        };
    }

    private static Interval between(Predicate<ScoredMember> beforeStart, Predicate<ScoredMember> beforeEnd) {
        return set -> {
            int from = set.countLeading(beforeStart);
            return new IndexRange(from, Math.max(from, set.countLeading(beforeEnd)));
        };
    }

    /** A bound cuts the set in two. This tells which members lie before the cut. */
    private static Predicate<ScoredMember> beforeScore(Bytes bound, boolean isMax) {
        boolean exclusive = !bound.isEmpty() && bound.at(0) == '(';
        Bytes number = exclusive ? bound.slice(1) : bound;
        double score = number.isEmpty() ? 0 : Doubles.parseSaturating(number);
        check(!Double.isNaN(score), "min or max is not a float");
        return exclusive == isMax ? entry -> entry.score() < score : entry -> entry.score() <= score;
    }

    private static Predicate<ScoredMember> beforeName(Bytes bound, boolean isMax) {
        if (bound.is("-") || bound.is("+")) {
            boolean afterAll = bound.is("+");
            return entry -> afterAll;
        }
        check(!bound.isEmpty() && (bound.at(0) == '(' || bound.at(0) == '['), "min or max not valid string range item");
        Bytes name = bound.slice(1);
        return (bound.at(0) == '(') == isMax
                ? entry -> entry.member().compareTo(name) < 0
                : entry -> entry.member().compareTo(name) <= 0;
    }
}
