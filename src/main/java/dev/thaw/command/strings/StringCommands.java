package dev.thaw.command.strings;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.Optional;

/** Reading and replacing whole strings. */
public final class StringCommands {
    public static final Family FAMILY = Family.of(
            Group.STRING,
            command("GET", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the string under a key.")
                    .handler(StringCommands::get),
            command("MGET", "key [key ...]")
                    .arity(-2)
                    .flags(READONLY, FAST)
                    .keys(READ.from(1))
                    .summary("Gives the strings under several keys.")
                    .handler(StringCommands::mget),
            command(
                            "SET",
                            "key value [NX | XX] [GET] [EX seconds | PX milliseconds | EXAT unix-time-seconds | PXAT unix-time-milliseconds | KEEPTTL]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1))
                    .summary("Stores a string, in place of a value of any type.")
                    .handler(StringCommands::set),
            command("INCR", "key")
                    .arity(2)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Adds one to an integer.")
                    .handler(StringCommands::incr));

    private static final KeyEvent SET = KeyEvent.string("set");
    private static final KeyEvent INCRBY = KeyEvent.string("incrby");

    private StringCommands() {}

    private static void get(Database db, Arguments args, ReplyWriter reply) {
        reply.bulkOrNil(stringAt(db, args.next()));
    }

    private static void mget(Database db, Arguments args, ReplyWriter reply) {
        reply.array(args.remaining());
        for (Bytes key : args.rest()) {
            reply.bulkOrNil(db.find(key).map(value -> value instanceof StringValue string ? string.bytes() : null));
        }
    }

    private static void set(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes value = args.next();
        SetOptions options = SetOptions.read(args, db.now());
        Optional<Bytes> old = options.get() ? stringAt(db, key) : Optional.empty();
        boolean applies = options.ifAbsent() ? !db.contains(key) : !options.ifPresent() || db.contains(key);
        if (applies) {
            db.put(key, new StringValue(value), options.keepsDeadline() ? Database.KEEP_DEADLINE : Deadline.NONE, SET);
            options.deadline().ifPresent(deadline -> db.expireAt(key, deadline));
        }
        if (applies && !options.get()) {
            reply.ok();
        } else {
            reply.bulkOrNil(old);
        }
    }

    private static void incr(Database db, Arguments args, ReplyWriter reply) {
        Edit<StringValue> counter = db.edit(args.next(), Type.STRING);
        long value = counter.existed() ? Arguments.toLong(counter.value().bytes()) : 0;
        check(value < Long.MAX_VALUE, "increment or decrement would overflow");
        counter.value().replace(Bytes.of(value + 1));
        counter.commit(INCRBY);
        reply.integer(value + 1);
    }

    private static Optional<Bytes> stringAt(Database db, Bytes key) {
        return db.find(key, Type.STRING).map(StringValue::bytes);
    }
}
