package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A key in a snapshot.
 *
 * @param idle how long it had gone unused; zero if the server kept no such record
 * @param frequency Redis's logarithmic access counter, where the server kept one
 */
public record Entry(
        int db,
        Bytes key,
        Value value,
        Optional<Instant> expiresAt,
        Duration idle,
        OptionalInt frequency,
        Location at) {}
