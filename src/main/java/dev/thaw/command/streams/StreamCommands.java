package dev.thaw.command.streams;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.Optional;

/** The entries of a stream. */
public final class StreamCommands {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XLEN", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the entries of a stream.")
                    .handler(StreamCommands::xlen),
            command("XRANGE", "key start end [COUNT count]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the entries between two ids.")
                    .handler((db, args, reply) -> range(db, args, reply, false)),
            command("XREVRANGE", "key end start [COUNT count]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the entries between two ids, newest first.")
                    .handler((db, args, reply) -> range(db, args, reply, true)));

    private StreamCommands() {}

    private static void xlen(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(db.read(args.next(), Type.STREAM).size());
    }

    private static void range(Database db, Arguments args, ReplyWriter reply, boolean descending) {
        Bytes key = args.next();
        List<Bytes> ends = args.next(2);
        StreamId start = StreamIds.start(ends.get(descending ? 1 : 0));
        StreamId end = StreamIds.end(ends.get(descending ? 0 : 1));
        long count = Long.MAX_VALUE;
        while (args.accept("COUNT")) {
            count = args.nextLong();
        }
        args.expectEnd();
        Optional<StreamValue> stream = db.find(key, Type.STREAM);
        if (stream.isPresent() && count <= 0) {
            reply.nilArray();
        } else {
            StreamReplies.entries(reply, stream.orElseGet(StreamValue::new).range(start, end, descending, count));
        }
    }
}
