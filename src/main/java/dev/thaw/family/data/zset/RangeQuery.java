package dev.thaw.family.data.zset;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.IndexRange;
import dev.thaw.value.SortedSetValue;
import java.util.Optional;

/** What ZRANGE and its kin ask for. A negative limit is none. */
record RangeQuery(Interval interval, boolean descending, long offset, long limit, boolean withScores) {
    /** The older commands fix the kind of interval and the direction; the newer ones take them as options. */
    record Preset(Interval.By by, boolean descending) {}

    static RangeQuery read(Arguments args, Optional<Preset> preset, boolean allowsScores) {
        Bytes start = args.next();
        Bytes stop = args.next();
        Interval.By by = preset.map(Preset::by).orElse(Interval.By.RANK);
        boolean descending = preset.map(Preset::descending).orElse(false);
        boolean withScores = false;
        long offset = 0;
        long limit = -1;
        while (args.hasNext()) {
            if (allowsScores && args.accept("WITHSCORES")) {
                withScores = true;
            } else if (args.accept("LIMIT", 2)) {
                offset = args.nextLong();
                limit = args.nextLong();
            } else if (preset.isEmpty() && !descending && args.accept("REV")) {
                descending = true;
            } else if (preset.isEmpty() && by == Interval.By.RANK && args.accept("BYSCORE")) {
                by = Interval.By.SCORE;
            } else if (preset.isEmpty() && by == Interval.By.RANK && args.accept("BYLEX")) {
                by = Interval.By.LEX;
            } else {
                throw CommandException.syntax();
            }
        }
        check(
                limit == -1 || by != Interval.By.RANK,
                "syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX");
        check(!withScores || by != Interval.By.LEX, "syntax error, WITHSCORES not supported in combination with BYLEX");
        return new RangeQuery(
                by.parse(start, stop, descending), descending, by == Interval.By.RANK ? 0 : offset, limit, withScores);
    }

    IndexRange ranksIn(SortedSetValue set) {
        IndexRange all = interval.ranksIn(set);
        if (offset < 0 || offset >= all.length()) {
            return IndexRange.EMPTY;
        }
        int count = (int) Math.min(all.length() - offset, limit < 0 ? Long.MAX_VALUE : limit);
        int from = descending ? all.to() - (int) offset - count : all.from() + (int) offset;
        return new IndexRange(from, from + count);
    }
}
