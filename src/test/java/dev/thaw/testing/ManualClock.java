package dev.thaw.testing;

import dev.thaw.platform.Time;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when a test moves it. It starts on 2001-01-01, before any sample's keys expire. */
public final class ManualClock extends Clock {
    public static final Instant START = Instant.parse("2001-01-01T00:00:00Z");

    private final AtomicLong elapsedNanos = new AtomicLong();
    private volatile long nanosPerReading;

    public Time time() {
        return new Time(this, () -> elapsedNanos.addAndGet(nanosPerReading));
    }

    /** Makes work seem to take time, so that background work is cut into slices. */
    public void creep(Duration perReading) {
        nanosPerReading = perReading.toNanos();
    }

    public void advance(Duration duration) {
        elapsedNanos.addAndGet(duration.toNanos());
    }

    @Override
    public Instant instant() {
        return START.plusNanos(elapsedNanos.get());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
