package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What the replay of an AOF has passed through so far. */
public final class AofHistory {
    /** A FLUSHALL or FLUSHDB. */
    public record Flush(long number, String command, int db, Optional<Instant> time) {}

    public static final int MAX_LISTED_FLUSHES = 10_000;

    private final Deque<Flush> flushes = new ArrayDeque<>();
    private long flushCount;
    private long commands;
    private Optional<Instant> firstTime = Optional.empty();
    private Optional<Instant> lastTime = Optional.empty();

    /** How many commands have been replayed, with each MULTI and EXEC counted. */
    public long commands() {
        return commands;
    }

    /** The first {@code #TS} annotation. */
    public Optional<Instant> firstTime() {
        return firstTime;
    }

    public Optional<Instant> lastTime() {
        return lastTime;
    }

    /** The last {@link #MAX_LISTED_FLUSHES} of them. */
    public List<Flush> flushes() {
        return List.copyOf(flushes);
    }

    public long flushCount() {
        return flushCount;
    }

    void reach(long number, Optional<Instant> time) {
        commands = number;
        if (time.isPresent()) {
            firstTime = firstTime.isPresent() ? firstTime : time;
            lastTime = time;
        }
    }

    void note(AofReader.Logged logged, int db) {
        Bytes name = logged.request().name();
        if (name.is("FLUSHALL") || name.is("FLUSHDB")) {
            flushes.add(new Flush(logged.number(), name.latin1().toUpperCase(Locale.ROOT), db, lastTime));
            if (++flushCount > MAX_LISTED_FLUSHES) {
                flushes.removeFirst();
            }
        }
    }
}
