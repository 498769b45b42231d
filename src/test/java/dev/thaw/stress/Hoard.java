package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * The heavy data of one family, in a database of its own, and a model of how large it must be. The moves work on the
 * keys {@code main} and {@code copy}, and on the consumer group {@code readers}.
 */
final class Hoard implements Worker {
    record Sizes(long main, long copy, long pending) {
        static final Sizes EMPTY = new Sizes(0, 0, 0);

        Sizes withMain(long size) {
            return new Sizes(Math.max(0, size), copy, pending);
        }

        Sizes plus(long elements) {
            return withMain(main + elements);
        }

        Sizes withCopy(long size) {
            return new Sizes(main, size, pending);
        }

        Sizes withPending(long size) {
            return new Sizes(main, copy, size);
        }
    }

    private final Family family;
    private final Dice dice;
    private Sizes sizes = Sizes.EMPTY;
    private Predicate<Sizes> possible = Sizes.EMPTY::equals;
    private String lastWrite = "nothing";
    private long serial;
    private long acknowledged;
    private long refused;

    Hoard(Family family, Dice dice) {
        this.family = family;
        this.dice = dice;
    }

    @Override
    public void resume(Wire wire) {
        wire.call("SELECT", family.database());
        check(wire);
    }

    @Override
    public void step(Wire wire) {
        new Moves(this, family, dice, wire).makeOne();
        // A replica that falls far behind is dropped, and a new snapshot would hide what the stream had done to it.
        wire.skim(List.of(Request.of("WAIT 1 500")));
    }

    Sizes sizes() {
        return sizes;
    }

    /** Elements that differ from each other and from all before. */
    IntFunction<String> fresh(Dice.Batch batch) {
        long first = serial;
        serial += batch.count();
        String padding = "x".repeat(batch.width() - 10);
        return i -> (1_000_000_000L + first + i) + padding;
    }

    /** One command, which takes full effect or none. Returns whether it did. */
    boolean write(Wire wire, Request request, Sizes after) {
        Sizes before = sizes;
        Answer answer = attempt(wire, List.of(request), found -> found.equals(before) || found.equals(after));
        settle(wire, answer, (answer.isRefusal() ? before : after)::equals);
        return !answer.isRefusal();
    }

    /** A transaction of commands that add one element each. Any of them may be refused alone. */
    void transact(Wire wire, List<Request> additions) {
        Sizes before = sizes;
        List<Request> pipeline = new ArrayList<>(List.of(Request.of("MULTI")));
        pipeline.addAll(additions);
        pipeline.add(Request.of("EXEC"));
        Answer answer = attempt(wire, pipeline, grownByUpTo(additions.size()));
        settle(wire, answer, before.plus(answer.isRefusal() ? 0 : additions.size() - answer.refusals())::equals);
    }

    /** A script that adds so many elements. Scripts are not rolled back, so one that runs out of memory may have added some. */
    void loop(Wire wire, Request script, int additions) {
        Predicate<Sizes> partly = grownByUpTo(additions);
        Answer answer = attempt(wire, List.of(script), partly);
        Predicate<Sizes> failed = answer.isGivenUp() ? sizes::equals : partly;
        settle(wire, answer, answer.isRefusal() ? failed : sizes.plus(additions)::equals);
    }

    private Predicate<Sizes> grownByUpTo(int additions) {
        Sizes before = sizes;
        return found -> found.withMain(before.main).equals(before)
                && found.main >= before.main
                && found.main <= before.main + additions;
    }

    private Answer attempt(Wire wire, List<Request> pipeline, Predicate<Sizes> ifCutOff) {
        possible = ifCutOff;
        lastWrite = pipeline.get(pipeline.size() / 2) + " (1 of " + pipeline.size() + " requests) on " + sizes;
        return wire.skim(pipeline);
    }

    private void settle(Wire wire, Answer answer, Predicate<Sizes> outcome) {
        possible = outcome;
        lastWrite += ", answered by " + answer;
        if (answer.isRefusal()) {
            refused++;
        } else {
            acknowledged++;
        }
        check(wire);
    }

    private void check(Wire wire) {
        Sizes found = family == Family.KEYS
                ? Sizes.EMPTY.plus(wire.call(family.sizeCommand()).number())
                : new Sizes(
                        wire.call(family.sizeCommand(), "main").number(),
                        wire.call(family.sizeCommand(), "copy").number(),
                        family == Family.STREAM ? pending(wire) : 0);
        assertThat(found).matches(possible, "what may follow " + lastWrite);
        sizes = found;
        possible = found::equals;
    }

    private static long pending(Wire wire) {
        Reply summary = wire.call("XPENDING main readers");
        return summary.text().startsWith("NOGROUP") ? 0 : summary.get(0).number();
    }

    @Override
    public String toString() {
        return "%s: %d acknowledged, %d refused, %s; last %s"
                .formatted(family, acknowledged, refused, sizes, lastWrite);
    }
}
