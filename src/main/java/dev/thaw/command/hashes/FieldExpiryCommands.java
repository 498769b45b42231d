package dev.thaw.command.hashes;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.shared.Expiry;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;
import java.util.List;

/** The deadlines of hash fields. */
public final class FieldExpiryCommands {
    private static final String FIELDS = "FIELDS numfields field [field ...]";

    public static final Family FAMILY = Family.of(
            Group.HASH,
            getter("HTTL", Expiry.EX).summary("Gives the seconds that fields have left."),
            getter("HPTTL", Expiry.PX).summary("Gives the milliseconds that fields have left."),
            getter("HEXPIRETIME", Expiry.EXAT).summary("Gives the Unix times at which fields expire."),
            getter("HPEXPIRETIME", Expiry.PXAT)
                    .summary("Gives the Unix times in milliseconds at which fields expire."));

    private static final int NO_FIELD = -2;
    private static final int NO_DEADLINE = -1;

    private FieldExpiryCommands() {}

    private static CommandBuilder getter(String name, Expiry form) {
        return command(name, "key " + FIELDS)
                .arity(-5)
                .flags(READONLY, FAST)
                .keys(READ.at(1))
                .handler((db, args, reply) -> timesOf(db, args, reply, form));
    }

    private static void timesOf(Database db, Arguments args, ReplyWriter reply, Expiry form) {
        HashValue hash = db.read(args.next(), Type.HASH);
        List<Bytes> fields = readFields(args, "Number of fields must be a positive integer");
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

    private static List<Bytes> readFields(Arguments args, String badCount) {
        check(args.accept("FIELDS"), "Mandatory argument FIELDS is missing or not at the right position");
        long count = args.nextLong(1, Long.MAX_VALUE, badCount);
        check(count == args.remaining(), "The `numfields` parameter must match the number of arguments");
        return args.rest();
    }
}
