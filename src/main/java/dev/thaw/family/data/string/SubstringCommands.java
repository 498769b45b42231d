package dev.thaw.family.data.string;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.family.data.support.Span;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Parts of strings. */
public final class SubstringCommands {
    public static final Family FAMILY = Family.of(
            Group.STRING,
            command("STRLEN", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Gives the length of a string.")
                    .handler((db, args, reply) ->
                            reply.integer(db.read(args.next(), Type.STRING).length())),
            command("APPEND", "key value")
                    .arity(3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(INSERT.at(1))
                    .summary("Adds to the end of a string.")
                    .handler(SubstringCommands::append),
            rangeReader("GETRANGE").summary("Gives the part of a string between two offsets."),
            rangeReader("SUBSTR").summary("The old name of GETRANGE."),
            command("SETRANGE", "key offset value")
                    .arity(4)
                    .flags(WRITE, DENYOOM)
                    .keys(UPDATE.at(1))
                    .summary("Overwrites a string from an offset, padding it with zeros.")
                    .handler(SubstringCommands::setrange),
            command("LCS", "key1 key2 [LEN] [IDX] [MINMATCHLEN min-match-len] [WITHMATCHLEN]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.range(1, 2, 1))
                    .summary("Finds the longest common subsequence of two strings.")
                    .handler(SubstringCommands::lcs));

    private enum LcsOption {
        LEN,
        IDX,
        WITHMATCHLEN
    }

    private SubstringCommands() {}

    private static CommandBuilder rangeReader(String name) {
        return command(name, "key start end")
                .arity(4)
                .flags(READONLY)
                .keys(READ.at(1))
                .handler((db, args, reply) -> {
                    Bytes key = args.next();
                    long start = args.nextLong();
                    long stop = args.nextLong();
                    Bytes string = db.read(key, Type.STRING).bytes();
                    Span span = Span.ofOrdered(start, stop, string.length());
                    reply.bulk(string.slice((int) span.from(), (int) span.to()));
                });
    }

    private static void append(Call call) {
        Arguments args = call.args();
        Edit<StringValue> string = call.db().edit(args.next(), Type.STRING);
        write(call, string, string.value().length(), args.next(), "append");
        call.reply().integer(string.value().length());
    }

    private static void setrange(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        long offset = args.nextLong();
        check(offset >= 0, "offset is out of range");
        Edit<StringValue> string = call.db().edit(key, Type.STRING);
        if (!args.peek().isEmpty()) {
            write(call, string, offset, args.next(), "setrange");
        }
        call.reply().integer(string.value().length());
    }

    private static void write(Call call, Edit<StringValue> string, long offset, Bytes bytes, String event) {
        check(
                offset
                        <= Math.min(
                                        Span.MAX_STRING_LENGTH,
                                        call.isTrusted()
                                                ? Long.MAX_VALUE
                                                : call.setting(NetworkDirectives.PROTO_MAX_BULK_LEN))
                                - bytes.length(),
                "string exceeds maximum allowed size (proto-max-bulk-len)");
        string.value().reserveWritable((int) offset + bytes.length(), call.db().memory());
        string.value().write((int) offset, bytes);
        string.commit(KeyEvent.string(event));
    }

    private static void lcs(Database db, Arguments args, ReplyWriter reply) {
        Bytes left = comparedString(db, args.next());
        Bytes right = comparedString(db, args.next());
        Set<LcsOption> options = EnumSet.noneOf(LcsOption.class);
        long minLength = 0;
        while (args.hasNext()) {
            if (args.accept("MINMATCHLEN")) {
                minLength = args.nextLong();
            } else {
                options.add(args.nextOf(LcsOption.values()));
            }
        }
        check(
                !options.containsAll(List.of(LcsOption.LEN, LcsOption.IDX)),
                "If you want both the length and indexes, please just use IDX.");
        CommonSubsequence common = CommonSubsequence.of(left, right, db.memory());
        if (options.contains(LcsOption.IDX)) {
            matches(
                    reply.map(2).bulk("matches"),
                    common.runsOfAtLeast(minLength),
                    options.contains(LcsOption.WITHMATCHLEN));
            reply.bulk("len").integer(common.text().length());
        } else if (options.contains(LcsOption.LEN)) {
            reply.integer(common.text().length());
        } else {
            reply.bulk(common.text());
        }
    }

    private static void matches(ReplyWriter reply, List<CommonSubsequence.Run> runs, boolean withLengths) {
        reply.array(runs.size());
        for (CommonSubsequence.Run run : runs) {
            reply.array(withLengths ? 3 : 2);
            reply.array(2).integer(run.left()).integer(run.left() + run.length() - 1L);
            reply.array(2).integer(run.right()).integer(run.right() + run.length() - 1L);
            if (withLengths) {
                reply.integer(run.length());
            }
        }
    }

    private static Bytes comparedString(Database db, Bytes key) {
        if (db.lookupRead(key).orElseGet(Type.STRING.empty()) instanceof StringValue string) {
            return string.bytes();
        }
        throw CommandException.of("The specified keys must contain string values");
    }
}
