package dev.thaw.persistence;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Where the replay of an AOF stops short of its end. A transaction that reaches past that point is left out whole.
 *
 * @param until the last second whose commands are replayed, by the {@code #TS} annotations
 * @param beforeCommand the number of the first command that is not
 */
public record Rewind(Optional<Instant> until, OptionalLong beforeCommand) {
    public static final Rewind NONE = new Rewind(Optional.empty(), OptionalLong.empty());

    /** Takes the settings' values, where a command number of 0 is none. */
    public static Rewind of(Optional<Instant> until, long beforeCommand) {
        return new Rewind(until, beforeCommand == 0 ? OptionalLong.empty() : OptionalLong.of(beforeCommand));
    }

    boolean excludes(long command, Optional<Instant> time) {
        return command >= beforeCommand.orElse(Long.MAX_VALUE)
                || (until.isPresent() && time.filter(until.get()::isBefore).isPresent());
    }
}
