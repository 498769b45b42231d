package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.Value;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What a blocking command waits for.
 *
 * @param wakesOn whether a key's value, or its absence, is worth another try
 * @param timeout zero for none
 */
public record Wait(List<Bytes> keys, Predicate<Optional<Value>> wakesOn, Duration timeout) {}
