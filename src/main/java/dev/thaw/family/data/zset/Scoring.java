package dev.thaw.family.data.zset;

import static dev.thaw.command.CommandException.checkData;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** The rules by which ZADD and its kin set scores, and a tally of what they did. */
public final class Scoring {
    public enum Option {
        NX,
        XX,
        GT,
        LT,
        CH,
        INCR
    }

    private final Set<Option> options;
    private int added;
    private int moved;
    private OptionalDouble lastScore = OptionalDouble.empty();

    public Scoring(Set<Option> options) {
        this.options = options;
    }

    /** Takes as many of these options as come next. */
    public static Set<Option> readOptions(Arguments args, Option... allowed) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        for (Optional<Option> next = args.accept(allowed); next.isPresent(); next = args.accept(allowed)) {
            options.add(next.get());
        }
        return options;
    }

    /** Applies the scores and replies. */
    public void apply(Database db, Bytes key, List<ScoredMember> members, ReplyWriter reply) {
        Edit<SortedSetValue> set = db.edit(key, Type.ZSET);
        members.forEach(member -> apply(set.value(), member));
        set.commitIf(added + moved > 0, KeyEvent.sortedSet(options.contains(Option.INCR) ? "zincr" : "zadd"));
        if (options.contains(Option.INCR)) {
            lastScore.ifPresentOrElse(reply::decimal, reply::nil);
        } else {
            reply.integer(options.contains(Option.CH) ? added + moved : added);
        }
    }

    private void apply(SortedSetValue set, ScoredMember given) {
        OptionalDouble old = set.scoreOf(given.member());
        if (options.contains(old.isPresent() ? Option.NX : Option.XX)) {
            return;
        }
        double score =
                options.contains(Option.INCR) && old.isPresent() ? old.getAsDouble() + given.score() : given.score();
        checkData(!Double.isNaN(score), "resulting score is not a number (NaN)");
        if (old.isEmpty()) {
            set.put(given.member(), score);
            added++;
        } else if ((options.contains(Option.GT) && score <= old.getAsDouble())
                || (options.contains(Option.LT) && score >= old.getAsDouble())) {
            return;
        } else if (score != old.getAsDouble()) {
            set.put(given.member(), score);
            moved++;
        }
        lastScore = OptionalDouble.of(score);
    }
}
