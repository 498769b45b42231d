package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;

/** MEMORY. */
public final class MemoryCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("MEMORY")
                    .summary("Describes the use of memory.")
                    .subcommands(command("USAGE", "key [SAMPLES count]")
                            .arity(-3)
                            .flags(READONLY)
                            .keys(INSPECT.at(2))
                            .summary("Estimates the bytes that a key and its value take.")
                            .handler(MemoryCommands::usage)));

    private MemoryCommands() {}

    // The count of samples is only checked, since sizes are kept up to date.
    private static void usage(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        while (args.accept("SAMPLES")) {
            checkSyntax(args.nextLong() >= 0);
        }
        args.expectEnd();
        db.memoryUsageOf(key).ifPresentOrElse(reply::integer, reply::nil);
    }
}
