package dev.thaw.family.data.zset;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.BLOCKING;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_DELETE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Popper;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Type;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** The two ends of a sorted set. */
public final class PopCommands {
    private static final String MULTI_POP = "numkeys key [key ...] <MIN | MAX> [COUNT count]";
    private static final Popper<SortedSetValue, End> POPPER = new ScorePopper();

    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            popper("ZPOPMIN", End.MIN).summary("Takes the members with the lowest scores."),
            popper("ZPOPMAX", End.MAX).summary("Takes the members with the highest scores."),
            blockingPopper("BZPOPMIN", End.MIN)
                    .summary("Takes the lowest member of the first set that has one, or waits."),
            blockingPopper("BZPOPMAX", End.MAX)
                    .summary("Takes the highest member of the first set that has one, or waits."),
            command("ZMPOP", MULTI_POP)
                    .arity(-4)
                    .flags(WRITE)
                    .keys(READ_DELETE.countedAt(1))
                    .summary("Takes members from the first sorted set that has any.")
                    .handler(POPPER::multiPop),
            command("BZMPOP", "timeout " + MULTI_POP)
                    .arity(-5)
                    .flags(WRITE, BLOCKING)
                    .keys(READ_DELETE.countedAt(2))
                    .summary("Takes members from the first sorted set that has any, or waits.")
                    .handler(POPPER::multiPop));

    private enum End {
        MIN,
        MAX
    }

    private PopCommands() {}

    private static CommandBuilder popper(String name, End end) {
        return command(name, "key [count]")
                .flags(WRITE, FAST)
                .keys(READ_DELETE.at(1))
                .handler(call -> {
                    checkSyntax(call.args().remaining() <= 2);
                    Bytes key = call.args().next();
                    if (call.args().hasNext()) {
                        take(
                                call,
                                key,
                                end,
                                call.args().nextCount(),
                                count -> ScoreReplies.open(call.reply(), count, true));
                    } else {
                        take(call, key, end, 1, count -> flatIn(call.reply().array(2L * count)));
                    }
                });
    }

    private static CommandBuilder blockingPopper(String name, End end) {
        return command(name, "key [key ...] timeout")
                .arity(-3)
                .flags(WRITE, BLOCKING, FAST)
                .keys(READ_DELETE.range(1, -2, 1))
                .handler(call -> POPPER.blockingPop(call, end));
    }

    /**
     * Writes members to the reply, and removes them once all have found room there.
     *
     * @param opener opens the reply for a number of members, and returns what writes each
     */
    private static void take(Call call, Bytes key, End end, long wanted, IntFunction<Consumer<ScoredMember>> opener) {
        Edit<SortedSetValue> set = call.db().edit(key, Type.ZSET);
        int count = (int) Math.min(wanted, set.value().size());
        int from = end == End.MIN ? 0 : set.value().size() - count;
        set.value().forEach(from, from + count, end == End.MAX, opener.apply(count));
        if (count > 0) {
            String name = end == End.MIN ? "zpopmin" : "zpopmax";
            set.value().removeRange(from, from + count);
            set.commit(KeyEvent.sortedSet(name));
            call.propagateAs(name, key, count);
        }
    }

    private static Consumer<ScoredMember> flatIn(ReplyWriter reply) {
        return entry -> ScoreReplies.member(reply, entry);
    }

    private static final class ScorePopper extends Popper<SortedSetValue, End> {
        ScorePopper() {
            super(Type.ZSET, End.values());
        }

        @Override
        protected void popOne(Call call, Bytes key, End end) {
            take(call, key, end, 1, count -> flatIn(call.reply().array(3).bulk(key)));
        }

        @Override
        protected void popMany(Call call, Bytes key, End end, long count) {
            take(call, key, end, count, taken -> {
                call.reply().array(taken);
                return entry -> ScoreReplies.member(call.reply().array(2), entry);
            });
        }
    }
}
