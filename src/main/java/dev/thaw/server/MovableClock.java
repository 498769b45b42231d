package dev.thaw.server;

import dev.thaw.platform.Time;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** A server's time, which an embedding application can advance. */
final class MovableClock extends Clock {
    private final Time base;
    private final AtomicLong shiftMillis = new AtomicLong();
    private final AtomicLong shiftNanos = new AtomicLong();

    MovableClock(Time base) {
        this.base = base;
    }

    Time time() {
        return new Time(this, () -> base.nanos() + shiftNanos.get());
    }

    void advance(Duration duration) {
        shiftNanos.addAndGet(duration.toNanos());
        shiftMillis.addAndGet(duration.toMillis());
    }

    /** Undoes every advance of the wall clock. Monotonic time keeps them, as it must never go back. */
    void reset() {
        shiftMillis.set(0);
    }

    /** Sets the wall clock, which then runs on. */
    void goTo(long millis) {
        shiftMillis.set(millis - base.clock().millis());
    }

    @Override
    public long millis() {
        return base.clock().millis() + shiftMillis.get();
    }

    @Override
    public Instant instant() {
        return base.clock().instant().plusMillis(shiftMillis.get());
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
