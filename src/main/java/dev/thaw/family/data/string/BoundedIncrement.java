package dev.thaw.family.data.string;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Arithmetic;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalLong;

/** INCREX, which adds to a number within bounds and changes its expiry. */
public final class BoundedIncrement {
    public static final Family FAMILY = Family.of(
            Group.STRING,
            command(
                            "INCREX",
                            "key [BYFLOAT float | BYINT integer] [SATURATE] [LBOUND lowerbound] [UBOUND upperbound] ["
                                    + StringCommands.EXPIRY + " | PERSIST] [ENX]")
                    .arity(-2)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds to a number within bounds, and changes its expiry.")
                    .handler(BoundedIncrement::increx));

    private BoundedIncrement() {}

    private static void increx(Call call) {
        Bytes key = call.args().next();
        IncrementOptions options = new IncrementOptions(call);
        Edit<StringValue> counter = call.db().edit(key, Type.STRING);
        Bytes text = counter.existed() ? counter.value().bytes() : Bytes.of(0);
        BigDecimal before = options.number(text, "value");
        check(!Arithmetic.isInfinite(text), "value cannot be Infinity");
        Optional<BigDecimal> sum = options.addTo(before);
        BigDecimal after = sum.orElse(before);
        BigDecimal applied = after.subtract(before);
        if (options.isDecimal()) {
            call.reply().array(2).decimal(Arithmetic.format(after)).decimal(Arithmetic.format(applied));
        } else {
            check(applied.toBigInteger().bitLength() < Long.SIZE, "applied increment would overflow");
            call.reply().array(2).integer(after.longValue()).integer(applied.longValue());
        }
        if (sum.isPresent()) {
            store(
                    call,
                    key,
                    counter,
                    options.isDecimal() ? Arithmetic.format(after) : Bytes.of(after.longValue()),
                    options);
        }
    }

    private static void store(Call call, Bytes key, Edit<StringValue> counter, Bytes sum, IncrementOptions options) {
        Database db = call.db();
        OptionalLong deadline = options.deadlineAfter(db.deadlineOf(key));
        if (deadline.isPresent() && db.isDue(deadline.getAsLong())) {
            if (counter.existed()) {
                Expiry.apply(call, key, deadline.getAsLong());
            }
            return;
        }
        counter.value().replace(sum);
        counter.commit(KeyEvent.string(options.isDecimal() ? "incrbyfloat" : "incrby"));
        if (deadline.isPresent()) {
            db.expireAt(key, deadline.getAsLong());
            call.propagateAs("SET", key, sum, "PXAT", deadline.getAsLong());
        } else {
            if (options.persists()) {
                db.persist(key);
            }
            StringCommands.propagateSet(call, key, sum, !options.persists());
        }
    }
}
