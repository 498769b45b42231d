package dev.thaw.family.data.support;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Flag;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The commands that take from one end of the first of several keys to hold anything, for lists and sorted sets alike.
 *
 * @param <E> the ends
 */
public abstract class Popper<V extends Value, E extends Enum<E>> {
    private final Type<V> type;
    private final E[] ends;

    protected Popper(Type<V> type, E[] ends) {
        this.type = type;
        this.ends = ends;
    }

    /** Pops one element, and replies with the key and it in one flat array. */
    protected abstract void popOne(Call call, Bytes key, E end);

    /** Pops up to some number of elements, and replies with an array of them. */
    protected abstract void popMany(Call call, Bytes key, E end, long count);

    /** {@code key [key ...] timeout} */
    public final void blockingPop(Call call, E end) {
        Arguments args = call.args();
        List<Bytes> keys = args.next(args.remaining() - 1);
        Duration timeout = Waits.seconds(args.next(), call.db().now());
        call.serveOrBlock(
                Waits.forAny(keys, type, timeout), () -> withFirst(call, keys, key -> popOne(call, key, end)));
    }

    /** {@code [timeout] numkeys key [key ...] end [COUNT count]}, with a timeout if the command blocks. */
    public final void multiPop(Call call) {
        Arguments args = call.args();
        Optional<Bytes> timeout = call.command().has(Flag.BLOCKING) ? Optional.of(args.next()) : Optional.empty();
        List<Bytes> keys = args.nextKeys("syntax error");
        E end = args.nextOf(ends);
        long count = args.accept("COUNT", 1) ? args.nextLong(1, Long.MAX_VALUE, "count should be greater than 0") : 1;
        args.expectEnd();
        BooleanSupplier attempt = () -> withFirst(call, keys, key -> {
            call.reply().array(2).bulk(key);
            popMany(call, key, end, count);
        });
        if (timeout.isPresent()) {
            call.serveOrBlock(
                    Waits.forAny(
                            keys, type, Waits.seconds(timeout.get(), call.db().now())),
                    attempt);
        } else if (!attempt.getAsBoolean()) {
            call.reply().nilArray();
        }
    }

    private boolean withFirst(Call call, List<Bytes> keys, Consumer<Bytes> pop) {
        Optional<Bytes> first =
                keys.stream().filter(key -> call.db().edit(key, type).existed()).findFirst();
        first.ifPresent(pop);
        return first.isPresent();
    }
}
