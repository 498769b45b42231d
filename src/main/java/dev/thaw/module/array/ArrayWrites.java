package dev.thaw.module.array;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** The commands that change an array. */
final class ArrayWrites {
    static final Family FAMILY = Family.of(
            Group.ARRAY,
            command("ARSET", "key index value [value ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets items from an index on, and counts those that are new.")
                    .handler(ArrayWrites::set),
            command("ARMSET", "key index value [index value ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets an item at each index, and counts those that are new.")
                    .handler(ArrayWrites::setEach),
            command("ARDEL", "key index [index ...]")
                    .arity(-3)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes the items at some indexes, leaving gaps.")
                    .handler(ArrayWrites::deleteEach),
            command("ARDELRANGE", "key start end [start end ...]")
                    .arity(-4)
                    .flags(WRITE)
                    .keys(DELETE.at(1))
                    .summary("Removes the items in some ranges, leaving gaps.")
                    .handler(ArrayWrites::deleteRanges),
            command("ARINSERT", "key value [value ...]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets items at the cursor, and gives the last index.")
                    .handler(ArrayWrites::insert),
            command("ARRING", "key size value [value ...]")
                    .arity(-4)
                    .flags(WRITE, DENYOOM)
                    .keys(UPDATE.at(1))
                    .summary("Sets items at the cursor, which wraps at a size, and gives the last index.")
                    .handler(ArrayWrites::ring),
            command("ARSEEK", "key index")
                    .arity(3)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Moves the cursor of ARINSERT and ARRING.")
                    .handler(ArrayWrites::seek));

    private ArrayWrites() {}

    private static void set(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long first = Indexes.next(args);
        check(Indexes.haveRoom(first, args.remaining()), "array index overflow");
        reply.integer(store(db, key, args, array -> {
            int before = array.count();
            setFrom(array, first, args.rest());
            return (long) array.count() - before;
        }));
    }

    private static void setEach(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        args.expectPairs();
        List<Map.Entry<Long, Bytes>> items = new ArrayList<>();
        while (args.hasNext()) {
            items.add(Map.entry(Indexes.next(args), args.next()));
        }
        reply.integer(store(db, key, args, array -> {
            int before = array.count();
            items.forEach(item -> array.set(item.getKey(), item.getValue()));
            return (long) array.count() - before;
        }));
    }

    private static void insert(Database db, Arguments args, ReplyWriter reply) {
        Indexes.reply(reply, store(db, args.next(), args, array -> {
            List<Bytes> items = args.rest();
            checkData(Indexes.haveRoom(array.cursor(), items.size()), "insert index overflow");
            setFrom(array, array.cursor(), items);
            array.seek(array.cursor() + items.size());
            return array.cursor() - 1;
        }));
    }

    private static void ring(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long size = args.nextLong("invalid size");
        check(size > 0, "size must be positive");
        reply.integer(store(db, key, args, array -> {
            array.fitToRing(size, db.memory());
            for (Bytes item : args.rest()) {
                long index = Long.remainderUnsigned(array.cursor(), size);
                array.set(index, item);
                array.seek(index + 1);
            }
            return array.cursor() - 1;
        }));
    }

    private static void seek(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        long cursor = Indexes.nextCursor(args);
        Optional<Edit<SparseArray>> found = ArrayType.INSTANCE.edit(db, key);
        // Redis notifies and propagates this even if the cursor is there already.
        found.ifPresent(edit -> {
            edit.value().seek(cursor);
            edit.commit(eventOf(args));
        });
        reply.flag(found.isPresent());
    }

    private static void deleteEach(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(delete(db, args.next(), args, () -> {
            long index = Indexes.next(args);
            return new Indexes.Range(index, index);
        }));
    }

    private static void deleteRanges(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        args.expectPairs();
        reply.integer(delete(db, key, args, () -> Indexes.Range.read(args)));
    }

    private static int delete(Database db, Bytes key, Arguments args, Supplier<Indexes.Range> nextRange) {
        List<Indexes.Range> ranges = new ArrayList<>();
        while (args.hasNext()) {
            ranges.add(nextRange.get());
        }
        return ArrayType.INSTANCE
                .edit(db, key)
                .map(edit -> {
                    int before = edit.value().count();
                    ranges.forEach(edit.value()::delete);
                    int deleted = before - edit.value().count();
                    edit.commitIf(deleted > 0, eventOf(args));
                    return deleted;
                })
                .orElse(0);
    }

    /** Runs a change that leaves at least one item, on a new array if the key is missing, and gives its result. */
    private static long store(Database db, Bytes key, Arguments args, ToLongFunction<SparseArray> change) {
        Optional<Edit<SparseArray>> edit = ArrayType.INSTANCE.edit(db, key);
        // A tiny item takes many times the bytes that it had in the request.
        db.memory().reserve((long) SparseArray.BYTES_PER_ITEM * args.words().size());
        SparseArray array = edit.map(Edit::value).orElseGet(SparseArray::new);
        long result = change.applyAsLong(array);
        if (edit.isPresent()) {
            edit.get().commit(eventOf(args));
        } else {
            ArrayType.INSTANCE.create(db, key, array, eventOf(args));
        }
        return result;
    }

    private static void setFrom(SparseArray array, long first, List<Bytes> items) {
        for (int i = 0; i < items.size(); i++) {
            array.set(first + i, items.get(i));
        }
    }

    private static KeyEvent eventOf(Arguments args) {
        return KeyEvent.array(args.command().name());
    }
}
