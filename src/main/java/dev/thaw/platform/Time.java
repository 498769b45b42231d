package dev.thaw.platform;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.LongSupplier;

/**
 * A server's two senses of time.
 *
 * @param clock what deadlines are measured against; it may be frozen, or jump
 * @param monotonic nanoseconds since any fixed moment, for timeouts and rates
 */
public record Time(Clock clock, LongSupplier monotonic) {
    public static Time system() {
        return new Time(Clock.systemUTC(), System::nanoTime);
    }

    public Time frozenAt(Instant instant) {
        return new Time(Clock.fixed(instant, ZoneOffset.UTC), monotonic);
    }

    public long nanos() {
        return monotonic.getAsLong();
    }
}
