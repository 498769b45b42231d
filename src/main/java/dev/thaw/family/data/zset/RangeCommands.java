package dev.thaw.family.data.zset;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.IndexRange;
import dev.thaw.family.data.zset.Interval.By;
import dev.thaw.family.data.zset.RangeQuery.Preset;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stretches of a sorted set. */
public final class RangeCommands {
    private static final String LIMIT = " [LIMIT offset count]";
    private static final String ANY_RANGE = "start stop [BYSCORE | BYLEX] [REV]" + LIMIT;

    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            listing("ZRANGE", ANY_RANGE + " [WITHSCORES]", null).summary("Lists members by rank, score or name."),
            listing("ZREVRANGE", "start stop [WITHSCORES]", new Preset(By.RANK, true))
                    .summary("Lists members by rank, highest first."),
            listing("ZRANGEBYSCORE", "min max [WITHSCORES]" + LIMIT, new Preset(By.SCORE, false))
                    .summary("Lists the members between two scores."),
            listing("ZREVRANGEBYSCORE", "max min [WITHSCORES]" + LIMIT, new Preset(By.SCORE, true))
                    .summary("Lists the members between two scores, highest first."),
            listing("ZRANGEBYLEX", "min max" + LIMIT, new Preset(By.LEX, false))
                    .summary("Lists the members between two names."),
            listing("ZREVRANGEBYLEX", "max min" + LIMIT, new Preset(By.LEX, true))
                    .summary("Lists the members between two names, last first."),
            command("ZRANGESTORE", "dst src " + ANY_RANGE)
                    .arity(-5)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.at(1), READ.at(2))
                    .summary("Stores what ZRANGE would list.")
                    .handler(RangeCommands::zrangestore),
            counting("ZCOUNT", By.SCORE).summary("Counts the members between two scores."),
            counting("ZLEXCOUNT", By.LEX).summary("Counts the members between two names."),
            removing("ZREMRANGEBYRANK", "start stop", By.RANK).summary("Removes the members between two ranks."),
            removing("ZREMRANGEBYSCORE", "min max", By.SCORE).summary("Removes the members between two scores."),
            removing("ZREMRANGEBYLEX", "min max", By.LEX).summary("Removes the members between two names."));

    private RangeCommands() {}

    private static CommandBuilder listing(String name, String syntax, @Nullable Preset preset) {
        return command(name, "key " + syntax)
                .arity(-4)
                .flags(READONLY)
                .keys(READ.at(1))
                .handler((db, args, reply) -> {
                    Bytes key = args.next();
                    RangeQuery query = RangeQuery.read(args, Optional.ofNullable(preset), true);
                    SortedSetValue set = db.read(key, Type.ZSET);
                    IndexRange ranks = query.ranksIn(set);
                    set.forEach(
                            ranks.from(),
                            ranks.to(),
                            query.descending(),
                            ScoreReplies.open(reply, ranks.length(), query.withScores()));
                });
    }

    private static void zrangestore(Database db, Arguments args, ReplyWriter reply) {
        Bytes destination = args.next();
        Bytes source = args.next();
        RangeQuery query = RangeQuery.read(args, Optional.empty(), false);
        SortedSetValue set = db.read(source, Type.ZSET);
        IndexRange ranks = query.ranksIn(set);
        SortedSetValue result =
                SortedSetValue.of(set.members(ranks.from(), ranks.to(), query.descending()), db.memory());
        db.putResult(destination, result, KeyEvent.sortedSet("zrangestore"));
        reply.integer(result.size());
    }

    private static CommandBuilder counting(String name, By by) {
        return command(name, "key min max")
                .arity(4)
                .flags(READONLY, FAST)
                .keys(READ.at(1))
                .handler((db, args, reply) -> {
                    Bytes key = args.next();
                    reply.integer(by.parse(args.next(), args.next(), false)
                            .ranksIn(db.read(key, Type.ZSET))
                            .length());
                });
    }

    private static CommandBuilder removing(String name, String syntax, By by) {
        return command(name, "key " + syntax)
                .arity(4)
                .flags(WRITE)
                .keys(DELETE.at(1))
                .handler((db, args, reply) -> {
                    Bytes key = args.next();
                    Interval interval = by.parse(args.next(), args.next(), false);
                    Edit<SortedSetValue> set = db.edit(key, Type.ZSET);
                    IndexRange ranks = interval.ranksIn(set.value());
                    set.value().removeRange(ranks.from(), ranks.to());
                    set.commitIf(
                            ranks.length() > 0,
                            KeyEvent.sortedSet(args.command().name()));
                    reply.integer(ranks.length());
                });
    }
}
