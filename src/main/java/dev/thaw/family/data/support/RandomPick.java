package dev.thaw.family.data.support;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.Arguments;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ReplyWriter;
import java.util.Arrays;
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

    // An entry of a HashMap with two Integers, and the pick itself.
    private static final long BYTES_PER_SPARSE_PICK = 80;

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
    public void reply(ReplyWriter reply, MemoryBudget budget, int size, IntConsumer member, IntConsumer value) {
        check(size == 0 || count >= -MAX_REPEATS, "value is out of range");
        long picks = size == 0 ? 0 : count < 0 ? -count : Math.min(count, size);
        IntStream indexes = count < 0
                ? IntStream.generate(() -> one(size)).limit(picks)
                : IntStream.of(distinct((int) picks, size, budget));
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

    /** So many different indexes: all of them in order, or the first steps of a shuffle. */
    public static int[] distinct(int picks, int size, MemoryBudget budget) {
        if (picks == 1) {
            return new int[] {one(size)};
        }
        long denseBytes = Integer.BYTES * ((long) size + picks);
        long sparseBytes = BYTES_PER_SPARSE_PICK * picks;
        budget.reserve(Math.min(denseBytes, sparseBytes));
        return sparseBytes < denseBytes ? shuffleSparsely(picks, size) : shuffleDensely(picks, size);
    }

    private static int[] shuffleDensely(int picks, int size) {
        int[] indexes = IntStream.range(0, size).toArray();
        if (picks == size) {
            return indexes;
        }
        for (int i = 0; i < picks; i++) {
            int place = i + one(size - i);
            int picked = indexes[place];
            indexes[place] = indexes[i];
            indexes[i] = picked;
        }
        return Arrays.copyOf(indexes, picks);
    }

    // Remembers only the places that it has disturbed.
    private static int[] shuffleSparsely(int picks, int size) {
        Map<Integer, Integer> moved = new HashMap<>();
        int[] picked = new int[picks];
        for (int i = 0; i < picks; i++) {
            int place = i + one(size - i);
            picked[i] = moved.getOrDefault(place, place);
            moved.put(place, moved.getOrDefault(i, i));
        }
        return picked;
    }
}
