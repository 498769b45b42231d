package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Gives each key and member, from now, the time that it had left. The result is a snapshot that was taken now. */
final class ExpiryShift extends ForwardingSink {
    private final Instant now;
    private Optional<Instant> takenAt = Optional.empty();

    ExpiryShift(Instant now, EntrySink next) {
        super(next);
        // A snapshot's time is in whole seconds, so only then does a second shift find the same times left.
        this.now = now.truncatedTo(ChronoUnit.SECONDS);
    }

    @Override
    public void begin(Optional<Instant> time) {
        takenAt = time;
        super.begin(Optional.of(now));
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        super.key(Entries.withDeadlines(entry, this::shifted));
    }

    private long shifted(long deadline) throws ToolException {
        Instant then = takenAt.orElseThrow(
                () -> new ToolException(
                        "The input does not say when it was taken, so --expiry shift cannot tell how long its keys had left; use --expiry drop, or neither."));
        long age = now.toEpochMilli() - then.toEpochMilli();
        // A deadline of 0 means none to some servers.
        return age > Long.MAX_VALUE - deadline ? Long.MAX_VALUE : Math.max(1, deadline + age);
    }
}
