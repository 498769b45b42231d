package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;
import static dev.thaw.family.data.support.ExpiryCondition.GT;
import static dev.thaw.family.data.support.ExpiryCondition.LT;
import static dev.thaw.family.data.support.ExpiryCondition.NX;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.family.data.support.ExpiryCondition;
import dev.thaw.keyspace.Database;
import dev.thaw.value.Deadline;
import java.util.EnumSet;
import java.util.Set;

/** The deadlines of keys. */
public final class ExpiryCommands {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            setter("EXPIRE", "seconds", Expiry.EX).summary("Makes a key expire after some seconds."),
            setter("PEXPIRE", "milliseconds", Expiry.PX).summary("Makes a key expire after some milliseconds."),
            setter("EXPIREAT", "unix-time-seconds", Expiry.EXAT).summary("Makes a key expire at a Unix time."),
            setter("PEXPIREAT", "unix-time-milliseconds", Expiry.PXAT)
                    .summary("Makes a key expire at a Unix time in milliseconds."),
            getter("TTL", Expiry.EX).summary("Gives the seconds that a key has left."),
            getter("PTTL", Expiry.PX).summary("Gives the milliseconds that a key has left."),
            getter("EXPIRETIME", Expiry.EXAT).summary("Gives the Unix time at which a key expires."),
            getter("PEXPIRETIME", Expiry.PXAT).summary("Gives the Unix time in milliseconds at which a key expires."),
            command("PERSIST", "key")
                    .arity(2)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Keeps a key from expiring.")
                    .handler((db, args, reply) -> reply.flag(db.persist(args.next()))));

    private static final int NO_KEY = -2;
    private static final int NO_DEADLINE = -1;

    private ExpiryCommands() {}

    private static CommandBuilder setter(String name, String amount, Expiry form) {
        return command(name, "key " + amount + " [NX | XX | GT | LT]")
                .arity(-3)
                .flags(WRITE, FAST)
                .keys(UPDATE.at(1))
                .handler(call -> call.reply().flag(expire(call, form)));
    }

    private static CommandBuilder getter(String name, Expiry form) {
        return command(name, "key")
                .arity(2)
                .flags(READONLY, FAST)
                .keys(READ.at(1))
                .handler((db, args, reply) -> reply.integer(timeOf(db, args.next(), form)));
    }

    private static boolean expire(Call call, Expiry form) {
        Database db = call.db();
        Arguments args = call.args();
        Bytes key = args.next();
        Bytes amount = args.next();
        Set<ExpiryCondition> conditions = readConditions(args);
        long deadline = form.toDeadline(Arguments.toLong(amount), db.now(), args.command());
        long present = db.deadlineOf(key);
        boolean applies =
                db.contains(key) && conditions.stream().allMatch(condition -> condition.allows(present, deadline));
        if (applies) {
            call.db().touch(key);
            Expiry.apply(call, key, deadline);
        }
        return applies;
    }

    private static Set<ExpiryCondition> readConditions(Arguments args) {
        Set<ExpiryCondition> conditions = EnumSet.noneOf(ExpiryCondition.class);
        while (args.hasNext()) {
            conditions.add(args.accept(ExpiryCondition.values())
                    .orElseThrow(() -> CommandException.of(
                            "Unsupported option " + args.next().latin1())));
        }
        check(
                !conditions.contains(NX) || conditions.size() == 1,
                "NX and XX, GT or LT options at the same time are not compatible");
        check(
                !conditions.contains(GT) || !conditions.contains(LT),
                "GT and LT options at the same time are not compatible");
        return conditions;
    }

    private static long timeOf(Database db, Bytes key, Expiry form) {
        if (db.typeNameOf(key).isEmpty()) {
            return NO_KEY;
        }
        long deadline = db.deadlineOf(key);
        return deadline == Deadline.NONE ? NO_DEADLINE : form.fromDeadline(deadline, db.now());
    }
}
