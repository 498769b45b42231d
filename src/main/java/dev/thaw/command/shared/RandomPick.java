package dev.thaw.command.shared;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.Arguments;
import dev.thaw.resp.ReplyWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The arguments of SRANDMEMBER and its kin, and the indexes that they come to.
 *
 * @param count if negative, that many picks that may repeat
 */
public record RandomPick(long count, boolean withValues) {
    // More than this could not fit in a reply.
    private static final long MAX_REPEATS = 1L << 28;

    /** {@code count [KEYWORD]} */
    public static RandomPick read(Arguments args, String valuesKeyword) {
        long count = args.nextLong(-Long.MAX_VALUE, Long.MAX_VALUE);
        boolean withValues = args.accept(valuesKeyword);
        args.expectEnd();
        check(!withValues || Math.abs(count) <= Long.MAX_VALUE / 2, "value is out of range");
        return new RandomPick(count, withValues);
    }

    public static int one(int size) {
        return ThreadLocalRandom.current().nextInt(size);
    }

    /** Replies with the picks from a collection. The writers get the index of a member. */
    public void reply(ReplyWriter reply, int size, IntConsumer member, IntConsumer value) {
        check(size == 0 || count >= -MAX_REPEATS, "value is out of range");
        long picks = size == 0 ? 0 : count < 0 ? -count : Math.min(count, size);
        IntStream indexes = count < 0 ? IntStream.generate(() -> one(size)).limit(picks) : distinct((int) picks, size);
        if (withValues) {
            reply.pairs(picks);
            indexes.forEach(index -> {
                reply.pair();
                member.andThen(value).accept(index);
            });
        } else {
            reply.array(picks);
            indexes.forEach(member);
        }
    }

    /** The first steps of a shuffle, which remembers only the places that it has disturbed. */
    public static IntStream distinct(int picks, int size) {
        if (picks == size) {
            return IntStream.range(0, size);
        }
        Map<Integer, Integer> moved = new HashMap<>();
        int[] picked = new int[picks];
        for (int i = 0; i < picks; i++) {
            int place = i + one(size - i);
            picked[i] = moved.getOrDefault(place, place);
            moved.put(place, moved.getOrDefault(i, i));
        }
        return IntStream.of(picked);
    }
}
