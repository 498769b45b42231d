package dev.thaw.family.data.zset;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.RandomPick;
import dev.thaw.family.data.support.Scan;
import dev.thaw.family.data.zset.Scoring.Option;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Single members of a sorted set. */
public final class SortedSetCommands {
    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            command("ZADD", "key [NX | XX] [GT | LT] [CH] [INCR] score member [score member ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Adds members, or changes their scores.")
                    .handler((db, args, reply) -> add(db, args, reply, Set.of())),
            command("ZINCRBY", "key increment member")
                    .arity(4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds to the score of a member.")
                    .handler((db, args, reply) -> add(db, args, reply, Set.of(Option.INCR))),
            command("ZREM", "key member [member ...]")
                    .arity(-3)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes members.")
                    .handler(SortedSetCommands::zrem),
            command("ZCARD", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the members of a sorted set.")
                    .handler((db, args, reply) ->
                            reply.integer(db.read(args.next(), Type.ZSET).size())),
            command("ZSCORE", "key member")
                    .arity(3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the score of a member.")
                    .handler((db, args, reply) -> score(reply, db.read(args.next(), Type.ZSET), args.next())),
            command("ZMSCORE", "key member [member ...]")
                    .arity(-3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the scores of several members.")
                    .handler(SortedSetCommands::zmscore),
            ranker("ZRANK", false).summary("Gives a member's place, lowest score first."),
            ranker("ZREVRANK", true).summary("Gives a member's place, highest score first."),
            command("ZRANDMEMBER", "key [count [WITHSCORES]]")
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives members of a sorted set at random.")
                    .handler(SortedSetCommands::zrandmember),
            command("ZSCAN", "key cursor [MATCH pattern] [COUNT count] [NOSCORES]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists members with their scores, a few at a time.")
                    .handler(Scan.over(
                            Type.ZSET,
                            (set, cursor, count, visitor) -> set.scan(
                                    cursor,
                                    count,
                                    entry -> visitor.accept(entry.member(), List.of(Doubles.format(entry.score())))))));

    private SortedSetCommands() {}

    private static CommandBuilder ranker(String name, boolean descending) {
        return command(name, "key member [WITHSCORE]")
                .arity(-3)
                .flags(READONLY, FAST)
                .keys(READ.at(1))
                .handler((db, args, reply) -> rank(db, args, reply, descending));
    }

    private static void add(Database db, Arguments args, ReplyWriter reply, Set<Option> implied) {
        Bytes key = args.next();
        Set<Option> options = Scoring.readOptions(args, Option.values());
        options.addAll(implied);
        checkSyntax(args.hasNext() && args.remaining() % 2 == 0);
        check(
                !options.contains(Option.NX) || !options.contains(Option.XX),
                "XX and NX options at the same time are not compatible");
        check(
                Stream.of(Option.GT, Option.LT, Option.NX)
                                .filter(options::contains)
                                .count()
                        <= 1,
                "GT, LT, and/or NX options at the same time are not compatible");
        check(
                !options.contains(Option.INCR) || args.remaining() == 2,
                "INCR option supports a single increment-element pair");
        List<ScoredMember> members = new ArrayList<>();
        while (args.hasNext()) {
            double score = args.nextDouble();
            members.add(new ScoredMember(args.next(), score));
        }
        new Scoring(options).apply(db, key, members, reply);
    }

    private static void zrem(Database db, Arguments args, ReplyWriter reply) {
        Edit<SortedSetValue> set = db.edit(args.next(), Type.ZSET);
        int removed = args.countRest(set.value()::remove);
        set.commitIf(removed > 0, KeyEvent.sortedSet("zrem"));
        reply.integer(removed);
    }

    private static void zmscore(Database db, Arguments args, ReplyWriter reply) {
        SortedSetValue set = db.read(args.next(), Type.ZSET);
        reply.array(args.remaining());
        args.rest().forEach(member -> score(reply, set, member));
    }

    private static void score(ReplyWriter reply, SortedSetValue set, Bytes member) {
        set.scoreOf(member).ifPresentOrElse(reply::decimal, reply::nil);
    }

    private static void rank(Database db, Arguments args, ReplyWriter reply, boolean descending) {
        if (args.remaining() > 3) {
            throw args.wrongNumber();
        }
        Bytes key = args.next();
        Bytes member = args.next();
        boolean withScore = args.accept("WITHSCORE");
        args.expectEnd();
        SortedSetValue set = db.read(key, Type.ZSET);
        set.scoreOf(member)
                .ifPresentOrElse(
                        score -> {
                            ScoredMember entry = new ScoredMember(member, score);
                            int below = set.countLeading(other -> other.compareTo(entry) < 0);
                            int rank = descending ? set.size() - 1 - below : below;
                            if (withScore) {
                                reply.array(2).integer(rank).decimal(score);
                            } else {
                                reply.integer(rank);
                            }
                        },
                        withScore ? reply::nilArray : reply::nil);
    }

    private static void zrandmember(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        if (args.hasNext()) {
            RandomPick pick = RandomPick.read(args, "WITHSCORES");
            SortedSetValue set = db.read(key, Type.ZSET);
            pick.reply(
                    reply,
                    db.memory(),
                    set.size(),
                    rank -> reply.bulk(set.at(rank).member()),
                    rank -> reply.decimal(set.at(rank).score()));
        } else {
            reply.bulkOrNil(db.lookupRead(key, Type.ZSET)
                    .map(set -> set.at(RandomPick.one(set.size())).member()));
        }
    }
}
