package dev.thaw.command.sortedsets;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.Type;

/** Single members of a sorted set. */
public final class SortedSetCommands {
    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            command("ZSCORE", "key member")
                    .arity(3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the score of a member.")
                    .handler(SortedSetCommands::zscore));

    private SortedSetCommands() {}

    private static void zscore(Database db, Arguments args, ReplyWriter reply) {
        db.read(args.next(), Type.ZSET).scoreOf(args.next()).ifPresentOrElse(reply::decimal, reply::nil);
    }
}
