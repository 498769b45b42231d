package dev.thaw.config;

import java.time.Instant;
import java.util.Optional;

/** The moment at which the keyspace's clock stands still: a given one, or else the time of the snapshot. */
public record AsOf(Optional<Instant> given) {
    static final Syntax<Optional<AsOf>> SYNTAX = Syntax.of(
            "WHEN",
            text -> text.isEmpty() ? Optional.empty() : Optional.of(parse(text)),
            value -> value.map(asOf -> asOf.given.map(Instant::toString).orElse("snapshot"))
                    .orElse(""));

    /** A snapshot that does not say when it was made is taken to be older than every expiry. */
    public Instant resolve(Optional<Instant> snapshotTime) {
        return given.or(() -> snapshotTime).orElse(Instant.EPOCH);
    }

    private static AsOf parse(String text) {
        return new AsOf(
                text.equalsIgnoreCase("snapshot")
                        ? Optional.empty()
                        : Optional.of(Moments.parse(text, ", or snapshot")));
    }
}
