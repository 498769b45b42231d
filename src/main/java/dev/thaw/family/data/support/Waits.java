package dev.thaw.family.data.support;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.Arguments;
import dev.thaw.command.Wait;
import dev.thaw.value.Type;
import java.time.Duration;
import java.util.List;

/** What blocking commands wait for, and for how long. */
public final class Waits {
    // Long enough to be never, and short enough to count in nanoseconds.
    private static final long LONGEST_MILLIS = Duration.ofDays(36_500).toMillis();

    private Waits() {}

    /** A wait until one of the keys holds a value of this type. */
    public static Wait forAny(List<Bytes> keys, Type<?> type, Duration timeout) {
        return new Wait(
                keys, value -> value.filter(type.javaClass()::isInstance).isPresent(), timeout);
    }

    /** A wait for something other than a key, such as the acknowledgements that WAIT needs. */
    public static Wait keyless(Duration timeout) {
        return new Wait(List.of(), value -> false, timeout);
    }

    public static Duration seconds(Bytes word, long now) {
        double millis = Math.ceil(Doubles.parse(word) * 1000);
        check(!Double.isNaN(millis), "timeout is not a float or out of range");
        return checked((long) millis, now);
    }

    public static Duration millis(Arguments args, long now) {
        return checked(args.nextLong("timeout is not an integer or out of range"), now);
    }

    private static Duration checked(long millis, long now) {
        check(millis >= 0, "timeout is negative");
        check(millis < Long.MAX_VALUE - now, "timeout is out of range");
        return Duration.ofMillis(Math.min(millis, LONGEST_MILLIS));
    }
}
