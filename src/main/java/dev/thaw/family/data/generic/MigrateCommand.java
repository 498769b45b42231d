package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.PLACEHOLDER_KEY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_DELETE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Category;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.Redaction;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.resp.Request;
import dev.thaw.value.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** MIGRATE. As in Redis, the whole server waits for the other one, so that the move is atomic. */
public final class MigrateCommand {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            command(
                            "MIGRATE",
                            "host port key destination-db timeout [COPY] [REPLACE] [AUTH password | AUTH2 username password] [KEYS key [key ...]]")
                    .arity(-6)
                    .flags(WRITE, PLACEHOLDER_KEY)
                    .categories(Category.DANGEROUS)
                    .keys(READ_DELETE.at(3), READ_DELETE.allAfter("KEYS", 6, Map.of("AUTH", 1, "AUTH2", 2)))
                    .redacts(Redaction.after("AUTH", 1).and(Redaction.after("AUTH2", 2)))
                    .summary("Moves or copies keys to another server.")
                    .handler(MigrateCommand::migrate));

    private static final long DEFAULT_TIMEOUT_MILLIS = 1000;

    private record Options(boolean copies, boolean replaces, List<Bytes> credentials, List<Bytes> keys) {
        static Options read(Arguments args, Bytes key) {
            boolean copies = false;
            boolean replaces = false;
            List<Bytes> credentials = List.of();
            List<Bytes> keys = List.of(key);
            while (args.hasNext()) {
                if (args.accept("COPY")) {
                    copies = true;
                } else if (args.accept("REPLACE")) {
                    replaces = true;
                } else if (args.peek().is("AUTH") || args.peek().is("AUTH2")) {
                    credentials = args.next(args.next().is("AUTH") ? 1 : 2);
                } else {
                    checkSyntax(args.accept("KEYS"));
                    check(
                            key.isEmpty(),
                            "When using MIGRATE KEYS option, the key argument must be set to the empty string");
                    keys = args.rest();
                }
            }
            return new Options(copies, replaces, credentials, keys);
        }
    }

    private MigrateCommand() {}

    private static void migrate(Call call) {
        Arguments args = call.args();
        List<Bytes> address = args.next(2);
        Bytes key = args.next();
        List<Bytes> numbers = args.next(2);
        Options options = Options.read(args, key);
        long timeout = Arguments.toLong(numbers.get(1));
        long targetDb = Arguments.toLong(numbers.get(0));
        List<Bytes> keys =
                options.keys.stream().distinct().filter(call.db()::contains).toList();
        if (keys.isEmpty()) {
            call.reply().status("NOKEY");
            return;
        }
        try (MigrateConnection target = new MigrateConnection(
                address.get(0),
                address.get(1),
                timeout > 0 ? timeout : DEFAULT_TIMEOUT_MILLIS,
                call.db().memory())) {
            if (!options.credentials.isEmpty()) {
                target.require(Request.wordsOf("AUTH", options.credentials));
            }
            target.require(Request.wordsOf("SELECT", targetDb));
            send(call.db(), target, keys, options);
            conclude(call, target, keys, options);
        }
    }

    private static void send(Database db, MigrateConnection target, List<Bytes> keys, Options options) {
        for (Bytes key : keys) {
            long timeLeft = db.deadlineOf(key) == Deadline.NONE ? 0 : Math.max(1, db.deadlineOf(key) - db.now());
            target.send(Request.wordsOf(
                    "RESTORE",
                    key,
                    timeLeft,
                    DumpEncoder.of(db.lookupRead(key).orElseThrow(), db.memory()),
                    options.replaces ? List.of("REPLACE") : List.of()));
        }
    }

    /** A key goes from here once the other server has said that it has it, even if it refuses others. */
    private static void conclude(Call call, MigrateConnection target, List<Bytes> keys, Options options) {
        List<Bytes> moved = new ArrayList<>();
        CommandException failure = null;
        try {
            for (Bytes key : keys) {
                Optional<CommandException> refusal = target.readRefusal();
                if (refusal.isEmpty() && !options.copies) {
                    moved.add(key);
                }
                failure = failure == null ? refusal.orElse(null) : failure;
            }
        } catch (CommandException lostConnection) {
            failure = lostConnection;
        }
        if (failure == null) {
            call.reply().ok();
        } else if (moved.isEmpty()) {
            throw failure;
        } else {
            // Throwing would say that nothing has changed.
            call.replyWithError(failure);
        }
        for (Bytes key : moved) {
            call.db().remove(key, KeyEvent.DEL);
            call.propagateAs("DEL", key);
        }
    }
}
