package dev.thaw.command.sets;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SetValue;
import dev.thaw.value.Type;

/** The members of one set. */
public final class SetCommands {
    public static final Family FAMILY = Family.of(
            Group.SET,
            command("SCARD", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the members of a set.")
                    .handler(SetCommands::scard),
            command("SMEMBERS", "key")
                    .arity(2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the members of a set.")
                    .handler(SetCommands::smembers));

    private SetCommands() {}

    private static void scard(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(db.read(args.next(), Type.SET).size());
    }

    private static void smembers(Database db, Arguments args, ReplyWriter reply) {
        SetValue set = db.read(args.next(), Type.SET);
        reply.set(set.size());
        set.forEach(reply::bulk);
    }
}
