package dev.thaw.command.lists;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.shared.IndexRange;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ListValue;
import dev.thaw.value.Type;

/** Reading lists. */
public final class ListCommands {
    public static final Family FAMILY = Family.of(
            Group.LIST,
            command("LLEN", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the elements of a list.")
                    .handler(ListCommands::llen),
            command("LRANGE", "key start stop")
                    .arity(4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the elements between two indexes.")
                    .handler(ListCommands::lrange));

    private ListCommands() {}

    private static void llen(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(db.read(args.next(), Type.LIST).size());
    }

    private static void lrange(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long start = args.nextLong();
        long stop = args.nextLong();
        ListValue list = db.read(key, Type.LIST);
        IndexRange range = IndexRange.of(start, stop, list.size());
        reply.array(range.length());
        list.forEach(range.from(), range.to(), reply::bulk);
    }
}
