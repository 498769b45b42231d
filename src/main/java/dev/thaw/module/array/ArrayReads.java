package dev.thaw.module.array;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The commands that read an array. */
final class ArrayReads {
    static final Family FAMILY = Family.of(
            Group.ARRAY,
            read("ARGET", "key index", 3, ArrayReads::get).flags(FAST).summary("Gives the item at an index."),
            read("ARMGET", "key index [index ...]", -3, ArrayReads::getEach)
                    .flags(FAST)
                    .summary("Gives the item at each index."),
            read("ARGETRANGE", "key start end", 4, ArrayReads::getRange)
                    .summary("Lists a range, with a nil for each gap."),
            read("ARSCAN", "key start end [LIMIT limit]", -4, ArrayReads::scan)
                    .summary("Lists the items in a range with their indexes."),
            read(
                            "ARGREP",
                            "key start end <EXACT string | MATCH string | GLOB pattern | RE pattern> [predicate ...] [AND | OR]"
                                    + " [LIMIT limit] [WITHVALUES] [NOCASE]",
                            -6,
                            ArrayReads::grep)
                    .summary("Finds the indexes of the items whose text matches."),
            read("AROP", "key start end <SUM | MIN | MAX | AND | OR | XOR | MATCH value | USED>", -5, Aggregates::run)
                    .summary("Reduces the items in a range to one number."),
            read("ARLASTITEMS", "key count [REV]", -3, ArrayReads::lastItems)
                    .summary("Lists the items that come before the cursor."),
            read(
                            "ARLEN",
                            "key",
                            2,
                            (db, args, reply) ->
                                    Indexes.reply(reply, find(db, args.next()).length()))
                    .flags(FAST)
                    .summary("Gives one more than the highest index in use."),
            read(
                            "ARCOUNT",
                            "key",
                            2,
                            (db, args, reply) ->
                                    reply.integer(find(db, args.next()).count()))
                    .flags(FAST)
                    .summary("Counts the items, without the gaps."),
            read("ARNEXT", "key", 2, ArrayReads::next)
                    .flags(FAST)
                    .summary("Gives the index at which ARINSERT would write."),
            read("ARINFO", "key [FULL]", -2, ArrayInfo::run).summary("Describes an array's size and layout."));

    private static final int MAX_RANGE = 1_000_000;
    private static final int BYTES_PER_MATCH = 16;

    private ArrayReads() {}

    /** A missing key reads as an empty array. */
    static SparseArray find(Database db, Bytes key) {
        return ArrayType.INSTANCE.read(db, key).orElseGet(SparseArray::new);
    }

    private static CommandBuilder read(String name, String syntax, int arity, Command.DataHandler handler) {
        return command(name, syntax)
                .arity(arity)
                .flags(READONLY)
                .keys(READ.at(1))
                .handler(handler);
    }

    private static void get(Database db, Arguments args, ReplyWriter reply) {
        reply.bulkOrNil(find(db, args.next()).get(Indexes.next(args)));
    }

    private static void getEach(Database db, Arguments args, ReplyWriter reply) {
        SparseArray array = find(db, args.next());
        long[] indexes = new long[args.remaining()];
        Arrays.setAll(indexes, unused -> Indexes.next(args));
        reply.array(indexes.length);
        for (long index : indexes) {
            reply.bulkOrNil(array.get(index));
        }
    }

    private static void getRange(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Indexes.Range range = Indexes.Range.read(args);
        SparseArray array = find(db, key);
        long size = range.high() - range.low() + 1;
        check(size > 0 && size <= MAX_RANGE, "range exceeds maximum of " + MAX_RANGE + " items");
        reply.array(size);
        for (long step = 0; step < size; step++) {
            reply.bulkOrNil(array.get(range.start() + (range.isBackwards() ? -step : step)));
        }
    }

    private static void scan(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Indexes.Range range = Indexes.Range.read(args);
        long limit = Long.MAX_VALUE;
        if (args.remaining() == 2) {
            checkSyntax(args.accept("LIMIT"));
            limit = Indexes.nextLimit(args);
        } else if (args.hasNext()) {
            throw args.wrongNumber();
        }
        replyWithPairs(reply, select(find(db, key).in(range), item -> true, limit, db.memory()));
    }

    private static void grep(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long start = nextBound(args);
        long end = nextBound(args);
        TextSearch search = TextSearch.read(args, db.memory());
        SparseArray array = find(db, key);
        long last = array.length() - 1;
        Indexes.Range range = new Indexes.Range(start == Indexes.END ? last : start, end == Indexes.END ? last : end);
        List<Map.Entry<Long, Bytes>> found = select(array.in(range), search.test(), search.limit(), db.memory());
        if (search.withValues()) {
            replyWithPairs(reply, found);
        } else {
            reply.array(found.size());
            found.forEach(item -> Indexes.reply(reply, item.getKey()));
        }
    }

    /** Gives {@link Indexes#END} for the last index, whichever that is. */
    private static long nextBound(Arguments args) {
        if (args.accept("-")) {
            return 0;
        }
        return args.accept("+") ? Indexes.END : Indexes.next(args);
    }

    // A stream would first count the whole range, however small the limit.
    private static List<Map.Entry<Long, Bytes>> select(
            Map<Long, Bytes> items, Predicate<Bytes> test, long limit, MemoryBudget budget) {
        List<Map.Entry<Long, Bytes>> found = new ArrayList<>();
        for (Iterator<Map.Entry<Long, Bytes>> rest = items.entrySet().iterator();
                found.size() < limit && rest.hasNext(); ) {
            Map.Entry<Long, Bytes> item = rest.next();
            if (test.test(item.getValue())) {
                if (Integer.bitCount(found.size()) == 1) {
                    budget.reserve((long) BYTES_PER_MATCH * found.size());
                }
                found.add(item);
            }
        }
        return found;
    }

    private static void replyWithPairs(ReplyWriter reply, List<Map.Entry<Long, Bytes>> items) {
        reply.array(items.size());
        items.forEach(item -> Indexes.reply(reply.array(2), item.getKey()).bulk(item.getValue()));
    }

    private static void lastItems(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long wanted = args.nextLong("invalid COUNT");
        if (wanted <= 0) {
            reply.array(0);
            return;
        }
        if (args.remaining() > 1) {
            throw args.wrongNumber();
        }
        boolean newestFirst = args.accept("REV");
        args.expectEnd();
        SparseArray array = find(db, key);
        // As in Redis 8.8.0, a gap uses up a step, although there are only as many steps as items.
        int count = (int) Math.min(wanted, array.count());
        db.memory().reserve((long) Long.BYTES * count);
        long[] indexes = new long[count];
        long index = array.cursor();
        for (int step = 0; step < count; step++) {
            index = array.before(index);
            indexes[newestFirst ? step : count - 1 - step] = index;
        }
        reply.array(count);
        Arrays.stream(indexes).forEach(each -> reply.bulkOrNil(array.get(each)));
    }

    private static void next(Database db, Arguments args, ReplyWriter reply) {
        long cursor = find(db, args.next()).cursor();
        if (cursor == Indexes.END) {
            reply.nil();
        } else {
            Indexes.reply(reply, cursor);
        }
    }
}
