package dev.thaw.family.data.string;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.CREATE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_DELETE;
import static dev.thaw.command.KeyUse.READ_UPDATE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.KeyUse;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Deadline;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Reading and replacing whole strings. */
public final class StringCommands {
    static final String EXPIRY = "EX seconds | PX milliseconds | EXAT unix-time-seconds | PXAT unix-time-milliseconds";

    public static final Family FAMILY = Family.of(
            Group.STRING,
            command("GET", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the string under a key.")
                    .handler((db, args, reply) -> reply.bulkOrNil(db.viewString(args.next()))),
            command("MGET", "key [key ...]")
                    .arity(-2)
                    .flags(READONLY, FAST)
                    .keys(READ.from(1))
                    .summary("Gives the strings under several keys.")
                    .handler(StringCommands::mget),
            command("GETDEL", "key")
                    .arity(2)
                    .flags(WRITE, FAST)
                    .keys(READ_DELETE.at(1))
                    .summary("Gives a string and removes its key.")
                    .handler(StringCommands::getdel),
            command("GETEX", "key [" + EXPIRY + " | PERSIST]")
                    .arity(-2)
                    .flags(WRITE, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Gives a string and changes its expiry.")
                    .handler(StringCommands::getex),
            command("GETSET", "key value")
                    .arity(3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Stores a string and gives the one before.")
                    .handler(StringCommands::getset),
            command("SET", "key value [NX | XX | " + ValueCondition.SYNTAX + "] [GET] [" + EXPIRY + " | KEEPTTL]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(READ_UPDATE.at(1).narrowedBy(StringCommands::useOfSet))
                    .summary("Stores a string, in place of a value of any type.")
                    .handler(StringCommands::set),
            command("SETNX", "key value")
                    .arity(3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(CREATE.at(1))
                    .summary("Stores a string unless the key exists.")
                    .handler(StringCommands::setAllIfAbsent),
            command("SETEX", "key seconds value")
                    .arity(4)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.at(1))
                    .summary("Stores a string for some seconds.")
                    .handler(call -> setex(call, Expiry.EX)),
            command("PSETEX", "key milliseconds value")
                    .arity(4)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.at(1))
                    .summary("Stores a string for some milliseconds.")
                    .handler(call -> setex(call, Expiry.PX)),
            command("MSET", "key value [key value ...]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.range(1, -1, 2))
                    .summary("Stores several strings.")
                    .handler(StringCommands::mset),
            command("MSETEX", "numkeys key value [key value ...] [NX | XX] [" + EXPIRY + " | KEEPTTL]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM)
                    .keys(OVERWRITE.countedAt(1, 2))
                    .summary("Stores several strings with one expiry.")
                    .handler(StringCommands::msetex),
            command("MSETNX", "key value [key value ...]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(CREATE.range(1, -1, 2))
                    .summary("Stores several strings unless any of the keys exists.")
                    .handler(StringCommands::setAllIfAbsent));

    private static final KeyEvent SET = KeyEvent.string("set");

    private StringCommands() {}

    private static KeyUse useOfSet(List<Bytes> words) {
        if (words.stream().skip(3).anyMatch(word -> word.is("GET"))) {
            return READ_UPDATE;
        }
        boolean compares = words.stream()
                .skip(3)
                .anyMatch(word -> Stream.of(ValueCondition.Kind.values()).anyMatch(kind -> word.is(kind.name())));
        return compares ? UPDATE : OVERWRITE;
    }

    private static void mget(Database db, Arguments args, ReplyWriter reply) {
        reply.array(args.remaining());
        for (Bytes key : args.rest()) {
            reply.bulkOrNil(
                    db.lookupRead(key).map(value -> value instanceof StringValue string ? string.bytes() : null));
        }
    }

    private static void getdel(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        reply.bulkOrNil(stringAt(db, key));
        db.remove(key, KeyEvent.DEL);
    }

    private static void getex(Call call) {
        Bytes key = call.args().next();
        SetOptions options = SetOptions.read(call.args(), SetOptions.Grammar.GETEX);
        Optional<Bytes> value = stringAt(call.db(), key);
        call.reply().bulkOrNil(value);
        if (value.isPresent()) {
            options.deadline(call).ifPresent(deadline -> Expiry.apply(call, key, deadline));
            if (options.withoutExpiry()) {
                call.db().persist(key);
            }
        }
    }

    private static void getset(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        reply.bulkOrNil(stringAt(db, key));
        store(db, key, args.next());
    }

    private static void set(Call call) {
        Database db = call.db();
        Bytes key = call.args().next();
        Bytes value = call.args().next();
        SetOptions options = SetOptions.read(call.args(), SetOptions.Grammar.SET);
        OptionalLong deadline = options.deadline(call);
        ValueCondition condition = options.condition();
        Optional<Bytes> old = options.get() || condition != null ? stringAt(db, key) : Optional.empty();
        boolean applies = options.allows(db, key) && (condition == null || condition.holdsFor(old));
        if (applies && !options.get()) {
            call.reply().ok();
        } else {
            call.reply().bulkOrNil(options.get() ? old : Optional.empty());
        }
        if (applies && deadline.isPresent()) {
            storeUntil(call, key, value, deadline.getAsLong());
        } else if (applies) {
            store(db, key, value, options.withoutExpiry());
            if (condition != null) {
                propagateSet(call, key, value, options.withoutExpiry());
            }
        }
    }

    private static void msetex(Call call) {
        Database db = call.db();
        long count = call.args().nextLong(1, Integer.MAX_VALUE, "invalid numkeys value");
        check(2 * count <= call.args().remaining(), "wrong number of key-value pairs");
        List<Bytes> pairs = call.args().next(2 * count);
        SetOptions options = SetOptions.read(call.args(), SetOptions.Grammar.MSETEX);
        OptionalLong deadline = options.deadline(call);
        long effectBytes = 0;
        for (int i = 0; i < pairs.size(); i += 2) {
            if (!options.allows(db, pairs.get(i))) {
                call.reply().flag(false);
                return;
            }
            effectBytes += EffectSize.ofCommand(pairs.get(i), pairs.get(i + 1));
        }
        db.memory().reserveWrite(0, effectBytes);
        for (int i = 0; i < pairs.size(); i += 2) {
            if (deadline.isPresent()) {
                storeUntil(call, pairs.get(i), pairs.get(i + 1), deadline.getAsLong());
            } else {
                store(db, pairs.get(i), pairs.get(i + 1), options.withoutExpiry());
                propagateSet(call, pairs.get(i), pairs.get(i + 1), options.withoutExpiry());
            }
        }
        call.reply().flag(true);
    }

    static void propagateSet(Call call, Bytes key, Bytes value, boolean keepsDeadline) {
        call.propagateAs("SET", key, value, keepsDeadline ? List.of("KEEPTTL") : List.of());
    }

    private static void setex(Call call, Expiry form) {
        Bytes key = call.args().next();
        long deadline =
                form.toDeadlineIfPositive(call.args().nextLong(), call.db().now(), call.command());
        storeUntil(call, key, call.args().next(), deadline);
        call.reply().ok();
    }

    private static void mset(Database db, Arguments args, ReplyWriter reply) {
        args.expectPairs();
        storeRest(db, args);
        reply.ok();
    }

    private static void setAllIfAbsent(Database db, Arguments args, ReplyWriter reply) {
        args.expectPairs();
        boolean allAbsent = args.command().keysIn(args.words()).stream().noneMatch(db::contains);
        if (allAbsent) {
            storeRest(db, args);
        }
        reply.flag(allAbsent);
    }

    private static void storeRest(Database db, Arguments args) {
        while (args.hasNext()) {
            store(db, args.next(), args.next());
        }
    }

    private static void storeUntil(Call call, Bytes key, Bytes value, long deadline) {
        store(call.db(), key, value);
        call.db().expireAt(key, deadline);
        if (!call.db().isDue(deadline)) {
            call.propagateAs("SET", key, value, "PXAT", deadline);
        } else {
            call.propagateAs("DEL", key);
        }
    }

    private static void store(Database db, Bytes key, Bytes value) {
        store(db, key, value, false);
    }

    private static void store(Database db, Bytes key, Bytes value, boolean keepsDeadline) {
        db.put(key, new StringValue(value), keepsDeadline ? Database.KEEP_DEADLINE : Deadline.NONE, SET);
    }

    static Optional<Bytes> stringAt(Database db, Bytes key) {
        return db.lookupRead(key, Type.STRING).map(StringValue::bytes);
    }
}
