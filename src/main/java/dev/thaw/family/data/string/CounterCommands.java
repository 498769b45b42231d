package dev.thaw.family.data.string;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Arithmetic;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;

/** Strings that hold numbers. */
public final class CounterCommands {
    public static final Family FAMILY = Family.of(
            Group.STRING,
            declare("INCR", "key", 2)
                    .summary("Adds one to an integer.")
                    .handler((db, args, reply) -> reply.integer(add(db, args.next(), 1))),
            declare("DECR", "key", 2)
                    .summary("Takes one from an integer.")
                    .handler((db, args, reply) -> reply.integer(add(db, args.next(), -1))),
            declare("INCRBY", "key increment", 3)
                    .summary("Adds to an integer.")
                    .handler((db, args, reply) -> reply.integer(add(db, args.next(), args.nextLong()))),
            declare("DECRBY", "key decrement", 3)
                    .summary("Takes from an integer.")
                    .handler(CounterCommands::decrby),
            declare("INCRBYFLOAT", "key increment", 3)
                    .summary("Adds to a decimal number.")
                    .handler(CounterCommands::incrbyfloat));

    private static final KeyEvent INCRBY = KeyEvent.string("incrby");

    private CounterCommands() {}

    private static CommandBuilder declare(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(WRITE, DENYOOM, FAST).keys(READ_UPDATE.at(1));
    }

    private static void decrby(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long decrement = args.nextLong();
        check(decrement != Long.MIN_VALUE, "decrement would overflow");
        reply.integer(add(db, key, -decrement));
    }

    private static long add(Database db, Bytes key, long increment) {
        Edit<StringValue> counter = db.edit(key, Type.STRING);
        long sum = Arithmetic.add(
                counter.existed()
                        ? Integers.parse(counter.value().bytes())
                                .orElseThrow(
                                        () -> CommandException.notAnInteger().causedByData())
                        : 0,
                increment);
        counter.value().replace(Bytes.of(sum));
        counter.commit(INCRBY);
        return sum;
    }

    private static void incrbyfloat(Call call) {
        Bytes key = call.args().next();
        Edit<StringValue> counter = call.db().edit(key, Type.STRING);
        Bytes before = counter.existed() ? counter.value().bytes() : Bytes.of(0);
        Bytes sum = Arithmetic.addDecimals(before, call.args().next(), "value is not a valid float");
        call.reply().bulk(sum);
        counter.value().replace(sum);
        counter.commit(KeyEvent.string("incrbyfloat"));
        call.propagateAs("SET", key, sum, "KEEPTTL");
    }
}
