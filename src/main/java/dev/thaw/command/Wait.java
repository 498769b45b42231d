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
 * @param retryPeriod how often to try again although no key has changed, as time alone may end the wait; zero for never
 */
public record Wait(List<Bytes> keys, Predicate<Optional<Value>> wakesOn, Duration timeout, Duration retryPeriod) {
    public Wait(List<Bytes> keys, Predicate<Optional<Value>> wakesOn, Duration timeout) {
        this(keys, wakesOn, timeout, Duration.ZERO);
    }
}
