package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.REMOVE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Arguments;
import dev.thaw.command.Category;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Listing;
import dev.thaw.family.data.support.Scan;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import java.util.Optional;
import java.util.function.Consumer;

/** Finding and removing keys. */
public final class KeyCommands {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            command("DEL", "key [key ...]")
                    .arity(-2)
                    .flags(WRITE)
                    .keys(REMOVE.from(1))
                    .summary("Removes keys.")
                    .handler(KeyCommands::del),
            command("UNLINK", "key [key ...]")
                    .arity(-2)
                    .flags(WRITE, FAST)
                    .keys(REMOVE.from(1))
                    .summary("Removes keys, as DEL does.")
                    .handler(KeyCommands::del),
            command("TOUCH", "key [key ...]")
                    .arity(-2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.from(1))
                    .summary("Marks keys as just used, and counts those that exist.")
                    .handler(KeyCommands::touch),
            command("RANDOMKEY")
                    .arity(1)
                    .flags(READONLY)
                    .summary("Gives any one key.")
                    .handler((db, args, reply) -> reply.bulkOrNil(db.randomKey())),
            command("EXISTS", "key [key ...]")
                    .arity(-2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.from(1))
                    .summary("Counts how many of the keys exist.")
                    .handler(KeyCommands::exists),
            command("TYPE", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Names the type of a key's value.")
                    .handler(KeyCommands::type),
            command("KEYS", "pattern")
                    .arity(2)
                    .flags(READONLY)
                    .categories(Category.DANGEROUS)
                    .summary("Lists every key that matches a pattern.")
                    .handler(KeyCommands::keys),
            command("SCAN", "cursor [MATCH pattern] [COUNT count] [TYPE type]")
                    .arity(-2)
                    .flags(READONLY)
                    .summary("Lists keys, a few at a time.")
                    .handler(KeyCommands::scan));

    private KeyCommands() {}

    private static void del(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(args.countRest(key -> db.remove(key, KeyEvent.DEL)));
    }

    private static void exists(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(args.countRest(key -> db.typeNameOf(key).isPresent()));
    }

    private static void touch(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(args.countRest(db::lookupAndTouch));
    }

    private static void type(Database db, Arguments args, ReplyWriter reply) {
        reply.status(db.typeNameOf(args.next()).orElse("none"));
    }

    private static void keys(Database db, Arguments args, ReplyWriter reply) {
        Glob pattern = Glob.of(args.next());
        Listing.ofBytes(found -> db.scan(0, Long.MAX_VALUE, matching(pattern, found)))
                .reply(reply, reply::bulk);
    }

    private static void scan(Database db, Arguments args, ReplyWriter reply) {
        Scan scan = Scan.readOptions(Scan.readCursor(args), args, Optional.empty());
        Scan.reply(reply, found -> db.scan(scan.cursor(), scan.count(), scan.type(), matching(scan.pattern(), found)));
    }

    private static Consumer<Bytes> matching(Glob pattern, Consumer<Bytes> found) {
        return key -> {
            if (pattern.matches(key)) {
                found.accept(key);
            }
        };
    }
}
