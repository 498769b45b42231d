package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.CREATE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_DELETE;
import static dev.thaw.command.KeyUse.READ_UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Value;
import java.util.Optional;

/** Giving a value another name or place. */
public final class MoveCommands {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            command("RENAME", "key newkey")
                    .arity(3)
                    .flags(WRITE)
                    .keys(READ_DELETE.at(1), OVERWRITE.at(2))
                    .summary("Renames a key, replacing any that has the new name.")
                    .handler(MoveCommands::rename),
            command("RENAMENX", "key newkey")
                    .arity(3)
                    .flags(WRITE, FAST)
                    .keys(READ_DELETE.at(1), CREATE.at(2))
                    .summary("Renames a key unless the new name is taken.")
                    .handler((db, args, reply) -> reply.flag(rename(db, args.next(), args.next(), false))),
            command("MOVE", "key db")
                    .arity(3)
                    .flags(WRITE, FAST)
                    .keys(READ_UPDATE.at(1))
                    .summary("Moves a key to another database that lacks it.")
                    .handler(MoveCommands::move),
            command("COPY", "source destination [DB destination-db] [REPLACE]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM)
                    .keys(READ.at(1), OVERWRITE.at(2))
                    .summary("Copies a value, with its expiry, to another key.")
                    .handler(MoveCommands::copy));

    private static final String SAME_PLACE = "source and destination objects are the same";

    private MoveCommands() {}

    private static void rename(Database db, Arguments args, ReplyWriter reply) {
        rename(db, args.next(), args.next(), true);
        reply.ok();
    }

    private static boolean rename(Database db, Bytes from, Bytes to, boolean replaces) {
        if (!db.contains(from)) {
            throw CommandException.noSuchKey();
        }
        boolean moves = !from.equals(to) && (replaces || !db.contains(to));
        if (moves) {
            transfer(db, from, db, to, "rename");
        }
        return moves;
    }

    private static void move(Call call) {
        check(!call.isInCluster(), "MOVE is not allowed in cluster mode");
        Bytes key = call.args().next();
        Database target = call.database(call.args().nextInt());
        check(target != call.db(), SAME_PLACE);
        boolean moves = call.db().contains(key) && !target.contains(key);
        if (moves) {
            transfer(call.db(), key, target, key, "move");
        }
        call.reply().flag(moves);
    }

    private static void transfer(Database source, Bytes from, Database target, Bytes to, String event) {
        Value value = source.lookupNoStats(from).orElseThrow();
        long deadline = source.deadlineOf(from);
        source.remove(from, KeyEvent.generic(event + "_from"));
        target.put(to, value, deadline, KeyEvent.generic(event + "_to"));
    }

    private static void copy(Call call) {
        Arguments args = call.args();
        Bytes from = args.next();
        Bytes to = args.next();
        Database target = call.db();
        boolean replaces = false;
        while (args.hasNext()) {
            if (args.accept("DB", 1)) {
                target = call.database(args.nextInt());
            } else {
                checkSyntax(args.accept("REPLACE"));
                replaces = true;
            }
        }
        check(target != call.db() || !from.equals(to), SAME_PLACE);
        Optional<Value> value = call.db().lookupRead(from);
        boolean copies = value.isPresent() && (replaces || !target.contains(to));
        if (copies) {
            call.db().memory().reserveWrite(value.get().memoryUsage(), 0);
            target.put(to, value.get().copy(), call.db().deadlineOf(from), KeyEvent.generic("copy_to"));
        }
        call.reply().flag(copies);
    }
}
