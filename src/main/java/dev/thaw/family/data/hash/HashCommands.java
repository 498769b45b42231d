package dev.thaw.family.data.hash;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Arithmetic;
import dev.thaw.family.data.support.RandomPick;
import dev.thaw.family.data.support.Scan;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BinaryOperator;

/** The fields of a hash. */
public final class HashCommands {
    private static final String PAIRS = "key field value [field value ...]";

    public static final Family FAMILY = Family.of(
            Group.HASH,
            command("HSET", PAIRS)
                    .arity(-4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets fields, and counts the new ones.")
                    .handler((db, args, reply) -> reply.integer(setAll(db, args))),
            command("HMSET", PAIRS)
                    .arity(-4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets fields.")
                    .handler((db, args, reply) -> {
                        setAll(db, args);
                        reply.ok();
                    }),
            command("HSETNX", "key field value")
                    .arity(4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(INSERT.at(1))
                    .summary("Sets a field unless the hash has it.")
                    .handler(HashCommands::hsetnx),
            command("HDEL", "key field [field ...]")
                    .arity(-3)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes fields.")
                    .handler(HashCommands::hdel),
            command("HINCRBY", "key field increment")
                    .arity(4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds to the integer in a field.")
                    .handler(HashCommands::hincrby),
            command("HINCRBYFLOAT", "key field increment")
                    .arity(4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds to the decimal number in a field.")
                    .handler(HashCommands::hincrbyfloat),
            reader("HGET", "key field", 3, (hash, args, reply) -> reply.bulkOrNil(hash.get(args.next())))
                    .flags(FAST)
                    .summary("Gives the value of a field."),
            reader("HMGET", "key field [field ...]", -3, HashCommands::hmget)
                    .flags(FAST)
                    .summary("Gives the values of several fields."),
            reader("HEXISTS", "key field", 3, (hash, args, reply) -> reply.flag(hash.contains(args.next())))
                    .flags(FAST)
                    .keys(INSPECT.at(1))
                    .summary("Tells whether a hash has a field."),
            reader("HLEN", "key", 2, (hash, args, reply) -> reply.integer(hash.size()))
                    .flags(FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the fields of a hash."),
            reader(
                            "HSTRLEN",
                            "key field",
                            3,
                            (hash, args, reply) -> reply.integer(
                                    hash.get(args.next()).map(Bytes::length).orElse(0)))
                    .flags(FAST)
                    .keys(INSPECT.at(1))
                    .summary("Gives the length of a field's value."),
            reader("HGETALL", "key", 2, HashCommands::hgetall).summary("Lists the fields of a hash with their values."),
            reader("HKEYS", "key", 2, (hash, args, reply) -> each(hash, reply, (field, value) -> field))
                    .summary("Lists the fields of a hash."),
            reader("HVALS", "key", 2, (hash, args, reply) -> each(hash, reply, (field, value) -> value))
                    .summary("Lists the values of a hash."),
            command("HRANDFIELD", "key [count [WITHVALUES]]")
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives fields of a hash at random.")
                    .handler(HashCommands::hrandfield),
            command("HSCAN", "key cursor [MATCH pattern] [COUNT count] [NOVALUES]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the fields of a hash, a few at a time.")
                    .handler(Scan.over(
                            Type.HASH,
                            (hash, cursor, count, visitor) -> hash.scan(
                                    cursor, count, (field, value) -> visitor.accept(field, List.of(value))))));

    static final KeyEvent HSET = KeyEvent.hash("hset");

    private interface Reader {
        void read(HashValue hash, Arguments args, ReplyWriter reply);
    }

    private HashCommands() {}

    private static CommandBuilder reader(String name, String syntax, int arity, Reader reader) {
        return command(name, syntax)
                .arity(arity)
                .flags(READONLY)
                .keys(READ.at(1))
                .handler((db, args, reply) -> reader.read(db.read(args.next(), Type.HASH), args, reply));
    }

    private static int setAll(Database db, Arguments args) {
        Bytes key = args.next();
        args.expectPairs();
        Edit<HashValue> hash = db.edit(key, Type.HASH);
        int added = args.countRest(field -> {
            hash.value().setDeadline(field, Deadline.NONE);
            return hash.value().put(field, args.next());
        });
        hash.commit(HSET);
        return added;
    }

    private static void hsetnx(Database db, Arguments args, ReplyWriter reply) {
        Edit<HashValue> hash = db.edit(args.next(), Type.HASH);
        Bytes field = args.next();
        boolean added = !hash.value().contains(field) && hash.value().put(field, args.next());
        hash.commitIf(added, HSET);
        reply.flag(added);
    }

    private static void hdel(Database db, Arguments args, ReplyWriter reply) {
        Edit<HashValue> hash = db.edit(args.next(), Type.HASH);
        int removed = args.countRest(hash.value()::remove);
        hash.commitIf(removed > 0, KeyEvent.hash("hdel"));
        reply.integer(removed);
    }

    private static void hincrby(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes field = args.next();
        long increment = args.nextLong();
        Edit<HashValue> hash = db.edit(key, Type.HASH);
        OptionalLong before = Integers.parse(hash.value().get(field).orElse(Bytes.of(0)));
        checkData(before.isPresent(), "hash value is not an integer");
        long sum = Arithmetic.add(before.getAsLong(), increment);
        hash.value().put(field, Bytes.of(sum));
        hash.commit(KeyEvent.hash("hincrby"));
        reply.integer(sum);
    }

    private static void hincrbyfloat(Call call) {
        Bytes key = call.args().next();
        Bytes field = call.args().next();
        Bytes increment = call.args().next();
        check(Arithmetic.isDecimal(increment), "value is not a valid float");
        check(!Arithmetic.isInfinite(increment), "value is NaN or Infinity");
        Edit<HashValue> hash = call.db().edit(key, Type.HASH);
        Bytes sum = Arithmetic.addDecimals(
                hash.value().get(field).orElse(Bytes.of(0)), increment, "hash value is not a float");
        call.reply().bulk(sum);
        hash.value().put(field, sum);
        hash.commit(KeyEvent.hash("hincrbyfloat"));
        propagateField(call, key, field, sum, hash.value().deadlineOf(field));
    }

    /** HSET takes a field's deadline away, so that follows it. */
    static void propagateField(Call call, Bytes key, Bytes field, Bytes value, long deadline) {
        call.propagateAs("HSET", key, field, value);
        if (deadline != Deadline.NONE) {
            call.propagateAs("HPEXPIREAT", key, deadline, "FIELDS", 1, field);
        }
    }

    private static void hmget(HashValue hash, Arguments args, ReplyWriter reply) {
        reply.array(args.remaining());
        args.rest().forEach(field -> reply.bulkOrNil(hash.get(field)));
    }

    private static void hgetall(HashValue hash, Arguments args, ReplyWriter reply) {
        reply.map(hash.size());
        hash.forEach((field, value) -> reply.bulk(field).bulk(value));
    }

    private static void each(HashValue hash, ReplyWriter reply, BinaryOperator<Bytes> choice) {
        reply.array(hash.size());
        hash.forEach((field, value) -> reply.bulk(choice.apply(field, value)));
    }

    private static void hrandfield(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        if (args.hasNext()) {
            RandomPick pick = RandomPick.read(args, "WITHVALUES");
            HashValue hash = db.read(key, Type.HASH);
            pick.reply(
                    reply,
                    db.memory(),
                    hash.size(),
                    index -> reply.bulk(hash.at(index).name()),
                    index -> reply.bulk(hash.at(index).value()));
        } else {
            reply.bulkOrNil(db.lookupRead(key, Type.HASH)
                    .map(hash -> hash.at(RandomPick.one(hash.size())).name()));
        }
    }
}
