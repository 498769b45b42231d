package dev.thaw.family.data.generic;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Category;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.DumpPayload;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.value.Deadline;
import dev.thaw.value.Value;
import java.util.OptionalInt;

/** Values in the form that snapshots hold them in. */
public final class DumpCommands {
    public static final Family FAMILY = Family.of(
            Group.GENERIC,
            command("DUMP", "key")
                    .arity(2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives a value in the form that RESTORE takes.")
                    .handler((db, args, reply) -> reply.bulkOrNil(
                            db.lookupRead(args.next()).map(value -> DumpEncoder.of(value, db.memory())))),
            restoring("RESTORE").summary("Stores a value that any server's DUMP gave."),
            restoring("RESTORE-ASKING").summary("Does as RESTORE. A cluster node's MIGRATE sends it."));

    private record Options(boolean replaces, boolean absolute, long idleSeconds, OptionalInt frequency) {
        static Options read(Arguments args) {
            boolean replaces = false;
            boolean absolute = false;
            long idle = -1;
            long frequency = -1;
            while (args.hasNext()) {
                if (args.accept("REPLACE")) {
                    replaces = true;
                } else if (args.accept("ABSTTL")) {
                    absolute = true;
                } else if (frequency < 0 && args.accept("IDLETIME")) {
                    idle = args.nextLong();
                    check(idle >= 0, "Invalid IDLETIME value, must be >= 0");
                } else {
                    checkSyntax(idle < 0 && args.accept("FREQ"));
                    frequency = args.nextLong();
                    check(frequency >= 0 && frequency <= 255, "Invalid FREQ value, must be >= 0 and <= 255");
                }
            }
            return new Options(
                    replaces,
                    absolute,
                    Math.max(0, idle),
                    frequency < 0 ? OptionalInt.empty() : OptionalInt.of((int) frequency));
        }
    }

    private DumpCommands() {}

    private static CommandBuilder restoring(String name) {
        return command(name, "key ttl serialized-value [REPLACE] [ABSTTL] [IDLETIME seconds] [FREQ frequency]")
                .arity(-4)
                .flags(WRITE, DENYOOM)
                .categories(Category.DANGEROUS)
                .keys(OVERWRITE.at(1))
                .handler(DumpCommands::restore);
    }

    private static void restore(Call call) {
        Database db = call.db();
        Bytes key = call.args().next();
        Bytes time = call.args().next();
        Bytes payload = call.args().next();
        Options options = Options.read(call.args());
        if (!options.replaces && db.contains(key)) {
            throw CommandException.withCode("BUSYKEY", "Target key name already exists.")
                    .causedByData();
        }
        long millis = Arguments.toLong(time);
        check(millis >= 0, "Invalid TTL value, must be >= 0");
        Value value = decode(payload, db.memory());
        long deadline = millis == 0
                ? Deadline.NONE
                : (options.absolute ? Expiry.PXAT : Expiry.PX).toDeadline(millis, db.now(), call.command());
        if (millis == 0 || !db.isDue(deadline)) {
            db.memory().reserveToStore(value.memoryUsage());
            db.put(key, value, deadline, KeyEvent.generic("restore"));
            db.setLruLfu(key, options.idleSeconds, options.frequency);
            call.propagateAs("RESTORE", key, Math.max(0, deadline), payload, "REPLACE", "ABSTTL");
        } else if (db.remove(key, KeyEvent.DEL)) {
            call.propagateAs("DEL", key);
        }
        call.reply().ok();
    }

    private static Value decode(Bytes payload, MemoryBudget budget) {
        try {
            return DumpPayload.check(payload)
                    .orElseThrow(() -> CommandException.of("DUMP payload version or checksum are wrong"))
                    .value(budget);
        } catch (MalformedDataException malformed) {
            throw CommandException.of("Bad data format");
        }
    }
}
