package dev.thaw.family.data.list;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.IndexRange;
import dev.thaw.family.data.support.Listing;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ListValue;
import dev.thaw.value.ListValue.End;
import dev.thaw.value.Type;
import java.util.Optional;

/** Reading and changing lists by index or by element. */
public final class ListCommands {
    public static final Family FAMILY = Family.of(
            Group.LIST,
            command("LLEN", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the elements of a list.")
                    .handler((db, args, reply) ->
                            reply.integer(db.read(args.next(), Type.LIST).size())),
            command("LRANGE", "key start stop")
                    .arity(4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the elements between two indexes.")
                    .handler(ListCommands::lrange),
            command("LINDEX", "key index")
                    .arity(3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Gives the element at an index.")
                    .handler(ListCommands::lindex),
            command("LPOS", "key element [RANK rank] [COUNT num-matches] [MAXLEN len]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Finds the indexes of an element.")
                    .handler(ListCommands::lpos),
            command("LSET", "key index element")
                    .arity(4)
                    .flags(WRITE, DENYOOM)
                    .keys(UPDATE.at(1))
                    .summary("Replaces the element at an index.")
                    .handler(ListCommands::lset),
            command("LINSERT", "key <BEFORE | AFTER> pivot element")
                    .arity(5)
                    .flags(WRITE, DENYOOM)
                    .keys(INSERT.at(1))
                    .summary("Puts an element next to another.")
                    .handler(ListCommands::linsert),
            command("LREM", "key count element")
                    .arity(4)
                    .flags(WRITE)
                    .keys(DELETE.at(1))
                    .summary("Removes elements that equal one.")
                    .handler(ListCommands::lrem),
            command("LTRIM", "key start stop")
                    .arity(4)
                    .flags(WRITE)
                    .keys(DELETE.at(1))
                    .summary("Keeps only the elements between two indexes.")
                    .handler(ListCommands::ltrim));

    private ListCommands() {}

    private static void lrange(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long start = args.nextLong();
        long stop = args.nextLong();
        ListValue list = db.read(key, Type.LIST);
        IndexRange range = IndexRange.of(start, stop, list.size());
        reply.array(range.length());
        list.forEach(range.from(), range.to(), reply::bulk);
    }

    private static void lindex(Database db, Arguments args, ReplyWriter reply) {
        reply.bulkOrNil(db.lookupRead(args.next(), Type.LIST)
                .flatMap(list -> readIndex(args, list).map(list::view)));
    }

    private static void lset(Database db, Arguments args, ReplyWriter reply) {
        Edit<ListValue> list = db.edit(args.next(), Type.LIST);
        if (!list.existed()) {
            throw CommandException.noSuchKey();
        }
        int index = readIndex(args, list.value())
                .orElseThrow(() -> CommandException.of("index out of range").causedByData());
        list.value().set(index, args.next());
        list.commit(KeyEvent.list("lset"));
        reply.ok();
    }

    private static Optional<Integer> readIndex(Arguments args, ListValue list) {
        long given = args.nextLong();
        long index = given < 0 ? given + list.size() : given;
        return index >= 0 && index < list.size() ? Optional.of((int) index) : Optional.empty();
    }

    private static void lpos(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes element = args.next();
        long rank = 1;
        long count = -1;
        long maxLength = 0;
        while (args.hasNext()) {
            if (args.accept("RANK")) {
                rank = args.nextLong(-Long.MAX_VALUE, Long.MAX_VALUE);
                check(
                        rank != 0,
                        "RANK can't be zero: use 1 to start from the first match, 2 from the second ... or use negative to start from the end of the list");
            } else if (args.accept("COUNT")) {
                count = args.nextLong(0, Long.MAX_VALUE, "COUNT can't be negative");
            } else {
                checkSyntax(args.accept("MAXLEN"));
                maxLength = args.nextLong(0, Long.MAX_VALUE, "MAXLEN can't be negative");
            }
        }
        Listing<Integer> found = indexesOf(db.read(key, Type.LIST), element, rank, Math.abs(count), maxLength);
        if (count >= 0) {
            reply.array(found.size());
        } else if (found.size() == 0) {
            reply.nil();
        }
        found.forEach(reply::integer);
    }

    /** From the match of some rank on, searching from the right if that is negative. A limit of zero is none. */
    private static Listing<Integer> indexesOf(
            ListValue list, Bytes element, long rank, long maxMatches, long maxLength) {
        int start = rank > 0 ? 0 : list.size() - 1;
        return Listing.of(found -> {
            long[] matches = {1 - Math.abs(rank)}; // Those before the rank bring it up to zero.
            list.walk(start, rank > 0 ? End.RIGHT : End.LEFT, (index, candidate) -> {
                if (candidate.equals(element) && ++matches[0] > 0) {
                    found.accept(index);
                }
                return (maxMatches == 0 || matches[0] < maxMatches) && Math.abs(index - start) + 1 != maxLength;
            });
        });
    }

    private static void linsert(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        boolean after = args.accept("AFTER");
        checkSyntax(after || args.accept("BEFORE"));
        Edit<ListValue> list = db.edit(key, Type.LIST);
        Listing<Integer> pivot = indexesOf(list.value(), args.next(), 1, 1, 0);
        if (pivot.size() == 0) {
            reply.integer(list.existed() ? -1 : 0);
            return;
        }
        pivot.forEach(index -> list.value().insert(index + (after ? 1 : 0), args.next()));
        list.commit(KeyEvent.list("linsert"));
        reply.integer(list.value().size());
    }

    private static void lrem(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long count = args.nextLong(-Long.MAX_VALUE, Long.MAX_VALUE);
        Edit<ListValue> list = db.edit(key, Type.LIST);
        int removed = list.value()
                .removeEqual(
                        args.next(), count < 0 ? End.RIGHT : End.LEFT, count == 0 ? Long.MAX_VALUE : Math.abs(count));
        list.commitIf(removed > 0, KeyEvent.list("lrem"));
        reply.integer(removed);
    }

    private static void ltrim(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long start = args.nextLong();
        long stop = args.nextLong();
        Edit<ListValue> edit = db.edit(key, Type.LIST);
        ListValue list = edit.value();
        IndexRange kept = IndexRange.of(start, stop, list.size());
        list.removeRange(kept.to(), list.size());
        list.removeRange(0, kept.from());
        edit.commitIf(edit.existed(), KeyEvent.list("ltrim"));
        reply.ok();
    }
}
