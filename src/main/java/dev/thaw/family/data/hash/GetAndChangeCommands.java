package dev.thaw.family.data.hash;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_DELETE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reading fields, and in the same step removing them or changing their expiry. */
public final class GetAndChangeCommands {
    public static final Family FAMILY = Family.of(
            Group.HASH,
            command("HGETDEL", "key " + FieldExpiryCommands.FIELDS)
                    .arity(-5)
                    .flags(WRITE, FAST)
                    .keys(READ_DELETE.at(1))
                    .summary("Gives the values of fields and removes them.")
                    .handler(GetAndChangeCommands::hgetdel),
            command(
                            "HGETEX",
                            "key [EX seconds | PX milliseconds | EXAT unix-time-seconds | PXAT unix-time-milliseconds | PERSIST] "
                                    + FieldExpiryCommands.FIELDS)
                    .arity(-5)
                    .flags(WRITE, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Gives the values of fields and changes their expiry.")
                    .handler(GetAndChangeCommands::hgetex));

    private GetAndChangeCommands() {}

    private static void hgetdel(Call call) {
        Bytes key = call.args().next();
        Edit<HashValue> hash = call.db().edit(key, Type.HASH);
        List<Bytes> fields = FieldExpiryCommands.readFields(call.args(), FieldExpiryCommands.BAD_COUNT);
        List<Bytes> found = replyValues(call.reply(), hash.value(), fields, true);
        if (!found.isEmpty()) {
            found.forEach(hash.value()::remove);
            hash.commit(KeyEvent.hash("hdel"));
            call.propagateAs("HDEL", key, found);
        }
    }

    private static void hgetex(Call call) {
        Bytes key = call.args().next();
        Edit<HashValue> hash = call.db().edit(key, Type.HASH);
        FieldOptions options = new FieldOptions(call, "PERSIST", 1);
        while (call.args().hasNext()) {
            options.readOne();
        }
        boolean expires = options.deadline() != Deadline.NONE;
        boolean removes = expires && call.db().isDue(options.deadline());
        List<Bytes> found = replyValues(call.reply(), hash.value(), options.words(), removes);
        if (options.hasAlternative()) {
            persist(call, key, hash, found);
        } else if (expires && !found.isEmpty()) {
            call.db().memory().reserveWrite(removes ? 0 : FieldExpiryCommands.growthOfSchedule(hash.value(), found), 0);
            FieldExpiryCommands.apply(call, key, found, options.deadline());
        }
    }

    private static void persist(Call call, Bytes key, Edit<HashValue> hash, List<Bytes> fields) {
        List<Bytes> expiring = fields.stream()
                .filter(field -> hash.value().deadlineOf(field) != Deadline.NONE)
                .toList();
        if (!expiring.isEmpty()) {
            expiring.forEach(field -> hash.value().setDeadline(field, Deadline.NONE));
            hash.commit(KeyEvent.hash("hpersist"));
            call.propagateAs("HPERSIST", key, "FIELDS", expiring.size(), expiring);
        }
    }

    /** Returns the fields that the hash has, once each. One that is being removed has a value only where it is first named. */
    private static List<Bytes> replyValues(ReplyWriter reply, HashValue hash, List<Bytes> fields, boolean removes) {
        Set<Bytes> found = new LinkedHashSet<>();
        reply.array(fields.size());
        for (Bytes field : fields) {
            Optional<Bytes> value = hash.get(field);
            boolean repeated = value.isPresent() && !found.add(field);
            reply.bulkOrNil(repeated && removes ? Optional.empty() : value);
        }
        return List.copyOf(found);
    }
}
