package dev.thaw.command.admin;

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
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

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

    private static final int DEFAULT_SAMPLES = 5;

    // What Thaw's own structures add, with compressed pointers: to a key, to any collection, and to each member.
    private static final int PER_KEY = 24;
    private static final int PER_COLLECTION = 96;
    private static final int PER_PACKED_ITEM = 2;
    private static final int PER_TABLE_MEMBER = 40;
    private static final int PER_TREE_MEMBER = 72;
    private static final int PER_PENDING_ENTRY = 152;

    private MemoryCommands() {}

    private static void usage(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long samples = DEFAULT_SAMPLES;
        while (args.accept("SAMPLES")) {
            samples = args.nextLong();
            checkSyntax(samples >= 0);
        }
        args.expectEnd();
        long limit = samples == 0 ? Long.MAX_VALUE : samples;
        db.peek(key).ifPresentOrElse(value -> reply.integer(PER_KEY + key.length() + sizeOf(value, limit)), reply::nil);
    }

    private static long sizeOf(Value value, long samples) {
        int overhead = switch (value.encoding()) {
            case "hashtable" -> PER_TABLE_MEMBER;
            case "skiplist" -> PER_TREE_MEMBER;
            default -> 2 * PER_PACKED_ITEM;
        };
        if (value instanceof ListValue list) {
            long[] bytes = {PER_COLLECTION};
            list.forEachNode(node -> bytes[0] += node.byteSize());
            return bytes[0];
        } else if (value instanceof SetValue set) {
            return sampled(set.size(), samples, i -> overhead + set.at(i).length());
        } else if (value instanceof HashValue hash) {
            return sampled(
                    hash.size(),
                    samples,
                    i -> overhead
                            + hash.at(i).name().length()
                            + hash.at(i).value().length());
        } else if (value instanceof SortedSetValue set) {
            return sampled(
                    set.size(), samples, i -> overhead + set.at(i).member().length());
        } else if (value instanceof StreamValue stream) {
            return stream.nodes().stream()
                            .mapToLong(node -> PER_COLLECTION + node.items().byteSize())
                            .sum()
                    + stream.groups().values().stream()
                            .mapToLong(group -> PER_COLLECTION
                                    + (long) PER_PENDING_ENTRY * group.pending().size())
                            .sum();
        }
        return value instanceof OpaqueValue opaque ? opaque.payload().length() : ((StringValue) value).length();
    }

    private static long sampled(int size, long samples, IntUnaryOperator sizeAt) {
        return PER_COLLECTION
                + Math.round(size
                        * IntStream.range(0, size)
                                .limit(samples)
                                .map(sizeAt)
                                .average()
                                .orElse(0));
    }
}
