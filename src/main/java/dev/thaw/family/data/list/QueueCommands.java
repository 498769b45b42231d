package dev.thaw.family.data.list;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.BLOCKING;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.READ_DELETE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Popper;
import dev.thaw.family.data.support.Waits;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ListValue;
import dev.thaw.value.ListValue.End;
import dev.thaw.value.Type;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The two ends of a list. */
public final class QueueCommands {
    private static final String MOVE = "source destination <LEFT | RIGHT> <LEFT | RIGHT>";
    private static final String MULTI_POP = "numkeys key [key ...] <LEFT | RIGHT> [COUNT count]";
    private static final Popper<ListValue, End> POPPER = new ListPopper();

    public static final Family FAMILY = Family.of(
            Group.LIST,
            pusher("LPUSH", End.LEFT, true).summary("Adds elements at the head of a list."),
            pusher("RPUSH", End.RIGHT, true).summary("Adds elements at the tail of a list."),
            pusher("LPUSHX", End.LEFT, false).summary("Adds elements at the head of a list that exists."),
            pusher("RPUSHX", End.RIGHT, false).summary("Adds elements at the tail of a list that exists."),
            popper("LPOP", End.LEFT).summary("Takes elements from the head of a list."),
            popper("RPOP", End.RIGHT).summary("Takes elements from the tail of a list."),
            blockingPopper("BLPOP", End.LEFT).summary("Takes the head of the first list that has one, or waits."),
            blockingPopper("BRPOP", End.RIGHT).summary("Takes the tail of the first list that has one, or waits."),
            command("LMPOP", MULTI_POP)
                    .arity(-4)
                    .flags(WRITE)
                    .keys(READ_DELETE.countedAt(1))
                    .summary("Takes elements from the first list that has any.")
                    .handler(POPPER::multiPop),
            command("BLMPOP", "timeout " + MULTI_POP)
                    .arity(-5)
                    .flags(WRITE, BLOCKING)
                    .keys(READ_DELETE.countedAt(2))
                    .summary("Takes elements from the first list that has any, or waits.")
                    .handler(POPPER::multiPop),
            mover("LMOVE", MOVE, 5).summary("Moves an element from an end of one list to an end of another."),
            mover("BLMOVE", MOVE + " timeout", 6)
                    .flags(BLOCKING)
                    .summary("Moves an element as LMOVE does, or waits for one."),
            mover("RPOPLPUSH", "source destination", 3).summary("Moves the tail of one list to the head of another."),
            mover("BRPOPLPUSH", "source destination timeout", 4)
                    .flags(BLOCKING)
                    .summary("Moves an element as RPOPLPUSH does, or waits for one."));

    private QueueCommands() {}

    private static CommandBuilder pusher(String name, End end, boolean creates) {
        return command(name, "key element [element ...]")
                .arity(-3)
                .flags(WRITE, DENYOOM, FAST)
                .keys(INSERT.at(1))
                .handler((db, args, reply) -> {
                    Edit<ListValue> list = db.edit(args.next(), Type.LIST);
                    if (creates || list.existed()) {
                        while (args.hasNext()) {
                            list.value().push(end, args.next());
                        }
                        list.commit(pushEvent(end));
                    }
                    reply.integer(list.value().size());
                });
    }

    private static CommandBuilder popper(String name, End end) {
        return command(name, "key [count]")
                .flags(WRITE, FAST)
                .keys(READ_DELETE.at(1))
                .handler(call -> pop(call, end));
    }

    private static CommandBuilder blockingPopper(String name, End end) {
        return command(name, "key [key ...] timeout")
                .arity(-3)
                .flags(WRITE, BLOCKING)
                .keys(READ_DELETE.range(1, -2, 1))
                .handler(call -> POPPER.blockingPop(call, end));
    }

    private static CommandBuilder mover(String name, String syntax, int arity) {
        return command(name, syntax)
                .arity(arity)
                .flags(WRITE, DENYOOM)
                .keys(READ_DELETE.at(1), INSERT.at(2))
                .handler(QueueCommands::move);
    }

    private static void pop(Call call, End end) {
        Arguments args = call.args();
        if (args.remaining() > 2) {
            throw args.wrongNumber();
        }
        Bytes key = args.next();
        boolean counted = args.hasNext();
        long count = counted ? args.nextCount() : 1;
        Edit<ListValue> list = call.db().edit(key, Type.LIST);
        if (list.existed()) {
            int taken = (int) Math.min(count, list.value().size());
            take(list, end, taken, counted ? call.reply().array(taken) : call.reply());
        } else if (counted) {
            call.reply().nilArray();
        } else {
            call.reply().nil();
        }
    }

    /** Writes elements to the reply, and removes them once all have found room there. */
    private static void take(Edit<ListValue> list, End end, int count, ReplyWriter reply) {
        int size = list.value().size();
        if (count == 0) {
            return;
        }
        if (end == End.LEFT) {
            list.value().forEach(0, count, reply::bulk);
        } else {
            list.value().walk(size - 1, End.LEFT, (index, element) -> {
                reply.bulk(element);
                return index > size - count;
            });
        }
        list.value().drop(end, count);
        list.commit(popEvent(end));
    }

    private static void move(Call call) {
        Arguments args = call.args();
        Bytes source = args.next();
        Bytes destination = args.next();
        boolean namesEnds = args.remaining() >= 2;
        End from = namesEnds ? args.nextOf(End.values()) : End.RIGHT;
        End to = namesEnds ? args.nextOf(End.values()) : End.LEFT;
        Optional<Duration> timeout = args.hasNext()
                ? Optional.of(Waits.seconds(args.next(), call.db().now()))
                : Optional.empty();
        BooleanSupplier attempt = () -> tryMove(call, source, destination, from, to);
        if (timeout.isPresent() && !call.nested()) {
            call.serveOrBlock(Waits.forAny(List.of(source), Type.LIST, timeout.get()), attempt);
        } else if (!attempt.getAsBoolean()) {
            call.reply().nil();
        }
    }

    private static boolean tryMove(Call call, Bytes sourceKey, Bytes destinationKey, End from, End to) {
        Edit<ListValue> source = call.db().edit(sourceKey, Type.LIST);
        if (source.existed()) {
            Edit<ListValue> destination = call.db().edit(destinationKey, Type.LIST);
            Bytes element = source.value().peek(from);
            call.reply().bulk(element);
            call.db().memory().reserve(2L * element.length());
            destination.value().push(to, element.compact());
            source.value().drop(from, 1);
            destination.commit(pushEvent(to));
            source.commit(popEvent(from).uncounted());
            call.propagateAs("LMOVE", sourceKey, destinationKey, from, to);
        }
        return source.existed();
    }

    private static KeyEvent pushEvent(End end) {
        return KeyEvent.list(end == End.LEFT ? "lpush" : "rpush");
    }

    private static KeyEvent popEvent(End end) {
        return KeyEvent.list(end == End.LEFT ? "lpop" : "rpop");
    }

    private static final class ListPopper extends Popper<ListValue, End> {
        ListPopper() {
            super(Type.LIST, End.values());
        }

        @Override
        protected void popOne(Call call, Bytes key, End end) {
            take(call.db().edit(key, Type.LIST), end, 1, call.reply().array(2).bulk(key));
            call.propagateAs(popEvent(end).name(), key, 1);
        }

        @Override
        protected void popMany(Call call, Bytes key, End end, long count) {
            Edit<ListValue> list = call.db().edit(key, Type.LIST);
            int taken = (int) Math.min(count, list.value().size());
            take(list, end, taken, call.reply().array(taken));
            call.propagateAs(popEvent(end).name(), key, count);
        }
    }
}
