package dev.thaw.family.data.set;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_DELETE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.family.data.support.RandomPick;
import dev.thaw.family.data.support.Scan;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SetValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The members of one set. */
public final class SetCommands {
    public static final Family FAMILY = Family.of(
            Group.SET,
            command("SADD", "key member [member ...]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(INSERT.at(1))
                    .summary("Adds members to a set.")
                    .handler(SetCommands::sadd),
            command("SREM", "key member [member ...]")
                    .arity(-3)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes members from a set.")
                    .handler(SetCommands::srem),
            command("SMOVE", "source destination member")
                    .arity(4)
                    .flags(WRITE, FAST)
                    .keys(READ_DELETE.at(1), INSERT.at(2))
                    .summary("Moves a member from one set to another.")
                    .handler(SetCommands::smove),
            command("SPOP", "key [count]")
                    .flags(WRITE, FAST)
                    .keys(READ_DELETE.at(1))
                    .summary("Takes members from a set at random.")
                    .handler(SetCommands::spop),
            command("SCARD", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the members of a set.")
                    .handler((db, args, reply) ->
                            reply.integer(db.read(args.next(), Type.SET).size())),
            command("SMEMBERS", "key")
                    .arity(2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the members of a set.")
                    .handler((db, args, reply) -> members(reply, db.read(args.next(), Type.SET))),
            command("SISMEMBER", "key member")
                    .arity(3)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Tells whether a set has a member.")
                    .handler((db, args, reply) ->
                            reply.flag(db.read(args.next(), Type.SET).contains(args.next()))),
            command("SMISMEMBER", "key member [member ...]")
                    .arity(-3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Tells which of some members a set has.")
                    .handler(SetCommands::smismember),
            command("SRANDMEMBER", "key [count]")
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives members of a set at random.")
                    .handler(SetCommands::srandmember),
            command("SSCAN", "key cursor [MATCH pattern] [COUNT count]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the members of a set, a few at a time.")
                    .handler(Scan.over(
                            Type.SET,
                            (set, cursor, count, visitor) ->
                                    set.scan(cursor, count, member -> visitor.accept(member, List.of())))));

    private static final KeyEvent SADD = KeyEvent.set("sadd");
    private static final KeyEvent SREM = KeyEvent.set("srem");

    private SetCommands() {}

    static void members(ReplyWriter reply, SetValue set) {
        reply.set(set.size());
        set.forEach(reply::bulk);
    }

    private static void sadd(Database db, Arguments args, ReplyWriter reply) {
        Edit<SetValue> set = db.edit(args.next(), Type.SET);
        int added = args.countRest(set.value()::add);
        set.commitIf(added > 0, SADD);
        reply.integer(added);
    }

    private static void srem(Database db, Arguments args, ReplyWriter reply) {
        Edit<SetValue> set = db.edit(args.next(), Type.SET);
        int removed = args.countRest(set.value()::remove);
        set.commitIf(removed > 0, SREM);
        reply.integer(removed);
    }

    private static void smove(Database db, Arguments args, ReplyWriter reply) {
        Edit<SetValue> source = db.edit(args.next(), Type.SET);
        if (!source.existed()) {
            reply.flag(false);
            return;
        }
        Edit<SetValue> destination = db.edit(args.next(), Type.SET);
        Bytes member = args.next();
        boolean present = source.value().contains(member);
        if (present && source.value() != destination.value()) {
            boolean added = destination.value().add(member);
            source.commitIf(source.value().remove(member), SREM);
            destination.commitIf(added, SADD);
        }
        reply.flag(present);
    }

    private static void spop(Call call) {
        Arguments args = call.args();
        checkSyntax(args.remaining() <= 2);
        Bytes key = args.next();
        boolean counted = args.hasNext();
        long count = counted ? args.nextCount() : 1;
        Edit<SetValue> edit = call.db().edit(key, Type.SET);
        SetValue set = edit.value();
        int[] picks = RandomPick.distinct(
                (int) Math.min(count, set.size()), set.size(), call.db().memory());
        if (counted) {
            call.reply().set(picks.length);
        } else if (picks.length == 0) {
            call.reply().nil();
        }
        long effectBytes = EffectSize.commandsFor(picks.length) * EffectSize.ofCommand(key);
        for (int index : picks) {
            Bytes member = set.at(index);
            call.reply().bulk(member);
            effectBytes += EffectSize.ofWord(member.length());
        }
        if (picks.length > 0) {
            call.db().memory().reserveWrite(0, effectBytes);
            removeAndLog(call, key, set, picks);
            edit.commit(KeyEvent.set("spop"));
        }
    }

    // The highest index goes first, which leaves the others good.
    private static void removeAndLog(Call call, Bytes key, SetValue set, int[] indexes) {
        Arrays.sort(indexes);
        List<Bytes> batch = new ArrayList<>();
        for (int i = indexes.length - 1; i >= 0; i--) {
            Bytes member = set.at(indexes[i]);
            set.remove(member);
            batch.add(member);
            if (i == 0 || batch.size() == EffectSize.MAX_ELEMENTS) {
                call.propagateAs("SREM", key, batch);
                batch.clear();
            }
        }
    }

    private static void smismember(Database db, Arguments args, ReplyWriter reply) {
        SetValue set = db.read(args.next(), Type.SET);
        reply.array(args.remaining());
        args.rest().forEach(member -> reply.flag(set.contains(member)));
    }

    private static void srandmember(Database db, Arguments args, ReplyWriter reply) {
        checkSyntax(args.remaining() <= 2);
        Bytes key = args.next();
        if (args.hasNext()) {
            RandomPick pick = RandomPick.read(args, "");
            SetValue set = db.read(key, Type.SET);
            pick.reply(reply, db.memory(), set.size(), index -> reply.bulk(set.at(index)), index -> {});
        } else {
            reply.bulkOrNil(db.lookupRead(key, Type.SET).map(set -> set.at(RandomPick.one(set.size()))));
        }
    }
}
