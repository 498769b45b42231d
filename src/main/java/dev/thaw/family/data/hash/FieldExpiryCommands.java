package dev.thaw.family.data.hash;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.family.data.support.ExpiryCondition;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiryIndex;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The deadlines of hash fields. */
public final class FieldExpiryCommands {
    static final String FIELDS = "FIELDS numfields field [field ...]";

    public static final Family FAMILY = Family.of(
            Group.HASH,
            setter("HEXPIRE", "seconds", Expiry.EX).summary("Makes fields expire after some seconds."),
            setter("HPEXPIRE", "milliseconds", Expiry.PX).summary("Makes fields expire after some milliseconds."),
            setter("HEXPIREAT", "unix-time-seconds", Expiry.EXAT).summary("Makes fields expire at a Unix time."),
            setter("HPEXPIREAT", "unix-time-milliseconds", Expiry.PXAT)
                    .summary("Makes fields expire at a Unix time in milliseconds."),
            command(
                            "HSETEX",
                            "key [NX | XX] [FNX | FXX] [EX seconds | PX milliseconds | EXAT unix-time-seconds"
                                    + " | PXAT unix-time-milliseconds | KEEPTTL] FIELDS numfields field value [field value ...]")
                    .arity(-6)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets fields and their expiry.")
                    .handler(call -> new SetWithExpiry(call).run()),
            command("HPERSIST", "key " + FIELDS)
                    .arity(-5)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Keeps fields from expiring.")
                    .handler(FieldExpiryCommands::hpersist),
            getter("HTTL", Expiry.EX).summary("Gives the seconds that fields have left."),
            getter("HPTTL", Expiry.PX).summary("Gives the milliseconds that fields have left."),
            getter("HEXPIRETIME", Expiry.EXAT).summary("Gives the Unix times at which fields expire."),
            getter("HPEXPIRETIME", Expiry.PXAT)
                    .summary("Gives the Unix times in milliseconds at which fields expire."));

    private static final int NO_FIELD = -2;
    private static final int NO_DEADLINE = -1;
    private static final int REFUSED = 0;
    private static final int CHANGED = 1;
    private static final int DELETED = 2;
    private static final long LATEST_DEADLINE = Deadline.MAX_FOR_MEMBER >> 2;
    static final String BAD_COUNT = "Number of fields must be a positive integer";

    private static final String WRONG_COUNT = "The `numfields` parameter must match the number of arguments";

    private FieldExpiryCommands() {}

    private static CommandBuilder setter(String name, String amount, Expiry form) {
        return command(name, "key " + amount + " [NX | XX | GT | LT] " + FIELDS)
                .arity(-6)
                .flags(WRITE, DENYOOM, FAST)
                .keys(UPDATE.at(1))
                .handler(call -> expire(call, form));
    }

    private static CommandBuilder getter(String name, Expiry form) {
        return command(name, "key " + FIELDS)
                .arity(-5)
                .flags(READONLY, FAST)
                .keys(READ.at(1))
                .handler((db, args, reply) -> timesOf(db, args, reply, form));
    }

    private static void expire(Call call, Expiry form) {
        Arguments args = call.args();
        Bytes key = args.next();
        Edit<HashValue> edit = call.db().edit(key, Type.HASH);
        long deadline = readDeadline(call, form);
        Optional<ExpiryCondition> condition = args.accept(ExpiryCondition.values());
        List<Bytes> fields = readLeadingFields(args, "Parameter `numFields` should be greater than 0");
        // Redis 8 also takes the condition after the fields, and propagates it there.
        while (args.hasNext()) {
            Optional<ExpiryCondition> trailing = args.accept(ExpiryCondition.values());
            check(trailing.isPresent() && (condition.isEmpty() || condition.equals(trailing)), WRONG_COUNT);
            condition = trailing;
        }
        int outcome = call.db().isDue(deadline) ? DELETED : CHANGED;
        HashValue hash = edit.value();
        call.db().memory().reserveWrite(outcome == DELETED ? 0 : growthOfSchedule(hash, fields), 0);
        List<Bytes> changed = new ArrayList<>();
        call.reply().array(fields.size());
        for (Bytes field : fields) {
            if (!hash.contains(field)) {
                call.reply().integer(NO_FIELD);
            } else if (condition.isPresent() && !condition.get().allows(hash.deadlineOf(field), deadline)) {
                call.reply().integer(REFUSED);
            } else {
                setOrRemove(call, hash, field, deadline);
                changed.add(field);
                call.reply().integer(outcome);
            }
        }
        if (!changed.isEmpty()) {
            commit(call, key, edit, changed, deadline);
        }
    }

    /** Gives a deadline to fields that the hash has. */
    static void apply(Call call, Bytes key, List<Bytes> fields, long deadline) {
        Edit<HashValue> edit = call.db().edit(key, Type.HASH);
        fields.forEach(field -> setOrRemove(call, edit.value(), field, deadline));
        commit(call, key, edit, fields, deadline);
    }

    static long growthOfSchedule(HashValue hash, List<Bytes> fields) {
        long bytes = 0;
        for (Bytes field : fields) {
            if (hash.deadlineOf(field) == Deadline.NONE && hash.contains(field)) {
                bytes += ExpiryIndex.memoryUsageOf(field);
            }
        }
        return bytes;
    }

    private static void setOrRemove(Call call, HashValue hash, Bytes field, long deadline) {
        if (call.db().isDue(deadline)) {
            hash.remove(field);
        } else {
            hash.setDeadline(field, deadline);
        }
    }

    private static void commit(Call call, Bytes key, Edit<HashValue> edit, List<Bytes> fields, long deadline) {
        boolean deleted = call.db().isDue(deadline);
        edit.commit(KeyEvent.hash(deleted ? "hdel" : "hexpire"));
        call.propagateAs(
                deleted ? List.of("HDEL", key) : List.of("HPEXPIREAT", key, deadline, "FIELDS", fields.size()), fields);
    }

    static long readDeadline(Call call, Expiry form) {
        long amount = call.args().nextLong();
        check(amount >= 0, "invalid expire time, must be >= 0");
        long deadline = form.toDeadline(amount, call.db().now(), call.command());
        if (deadline > LATEST_DEADLINE) {
            throw Expiry.invalid(call.command());
        }
        return deadline;
    }

    private static void hpersist(Database db, Arguments args, ReplyWriter reply) {
        Edit<HashValue> edit = db.edit(args.next(), Type.HASH);
        HashValue hash = edit.value();
        List<Bytes> fields = readFields(args, BAD_COUNT);
        boolean changed = false;
        reply.array(fields.size());
        for (Bytes field : fields) {
            boolean hadDeadline = hash.deadlineOf(field) != Deadline.NONE;
            hash.setDeadline(field, Deadline.NONE);
            changed |= hadDeadline;
            reply.integer(hadDeadline ? CHANGED : hash.contains(field) ? NO_DEADLINE : NO_FIELD);
        }
        edit.commitIf(changed, KeyEvent.hash("hpersist"));
    }

    private static void timesOf(Database db, Arguments args, ReplyWriter reply, Expiry form) {
        HashValue hash = db.read(args.next(), Type.HASH);
        List<Bytes> fields = readFields(args, BAD_COUNT);
        reply.array(fields.size());
        for (Bytes field : fields) {
            long deadline = hash.deadlineOf(field);
            if (deadline == Deadline.NONE) {
                reply.integer(hash.contains(field) ? NO_DEADLINE : NO_FIELD);
            } else {
                reply.integer(form.fromDeadlineRoundingUp(deadline, db.now()));
            }
        }
    }

    static List<Bytes> readFields(Arguments args, String badCount) {
        List<Bytes> fields = readLeadingFields(args, badCount);
        check(!args.hasNext(), WRONG_COUNT);
        return fields;
    }

    private static List<Bytes> readLeadingFields(Arguments args, String badCount) {
        check(args.accept("FIELDS"), "Mandatory argument FIELDS is missing or not at the right position");
        long count = args.nextLong(1, Long.MAX_VALUE, badCount);
        check(count <= args.remaining(), WRONG_COUNT);
        return args.next(count);
    }
}
