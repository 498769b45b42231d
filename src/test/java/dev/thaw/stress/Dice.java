package dev.thaw.stress;

import dev.thaw.testing.Unchecked;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** The seeded choices of one thread. */
final class Dice {
    private static final int MOST_BYTES = 48 << 20;
    private static final int MOST_ELEMENTS = 400_000;

    /** So many elements of so many bytes each. */
    record Batch(int count, int width) {}

    private final SplittableRandom random;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    Dice fork() {
        return new Dice(random.nextLong());
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int chances) {
        return below(chances) == 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** From a 128th of the most up to all of it, each doubling as likely as the next. */
    int upTo(int most) {
        return Math.max(1, (int) (most / Math.pow(2, random.nextDouble(7))));
    }

    int bytes() {
        return upTo(MOST_BYTES);
    }

    int count() {
        return upTo(MOST_ELEMENTS);
    }

    Batch batch() {
        int width = pick(List.of(12, 60, 200, 900, 5_000, 100_000, 3_000_000));
        return new Batch(Math.max(1, Math.min(MOST_ELEMENTS, bytes() / width)), width);
    }

    void pause(int mostMillis) {
        Unchecked.run(() -> TimeUnit.MILLISECONDS.sleep(below(mostMillis)));
    }
}
