package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a stream remembers so that it adds a message only once: for each producer, its latest message ids and the
 * entries that they became. An id expires by the time in its entry's id, and is hidden from then until it is removed.
 */
public final class StreamProducers {
    /** For how long, and how many of each producer's, message ids are remembered. */
    public record Limits(long seconds, long ids) {
        public static final Limits DEFAULT = new Limits(100, 100);
        public static final Limits MAX = new Limits(86_400, 10_000);

        public boolean isInRange() {
            return seconds >= 1 && seconds <= MAX.seconds && ids >= 1 && ids <= MAX.ids;
        }
    }

    /** How many message ids were ever remembered, and how many messages were passed over as duplicates. */
    public record Counters(long added, long duplicates) {
        public static final Counters ZERO = new Counters(0, 0);
    }

    /** How many producers, and how many of their message ids, have not expired. */
    public record Tracked(long producers, long ids) {}

    private static final int BYTES_PER_PRODUCER = 240;
    private static final int BYTES_PER_ID = 128;

    // Both levels are in the order of their latest additions, so that what expires first comes first.
    private final Map<Bytes, Map<Bytes, StreamId>> producers = new LinkedHashMap<>();
    private @Nullable Limits limits;
    private Counters counters = Counters.ZERO;
    private long bytes;

    /** The most by which one message id makes the memory usage grow. */
    public static long memoryUsageOf(Bytes producer, Bytes message) {
        return BYTES_PER_PRODUCER + BYTES_PER_ID + (long) producer.length() + message.length();
    }

    /** Empty for a stream that was stored with none, which has the server's until it remembers an id. */
    public Optional<Limits> ownLimits() {
        return Optional.ofNullable(limits);
    }

    public Limits limits() {
        return Objects.requireNonNullElse(limits, Limits.DEFAULT);
    }

    /** A change of limits forgets every producer. */
    public void setLimits(Limits wanted) {
        if (!wanted.equals(limits)) {
            producers.clear();
            bytes = 0;
            limits = wanted;
        }
    }

    public Counters counters() {
        return counters;
    }

    public void setCounters(Counters counters) {
        this.counters = counters;
    }

    /** Whether a format that knows no producers loses nothing. */
    public boolean isBlank() {
        return producers.isEmpty() && counters.equals(Counters.ZERO) && limits().equals(Limits.DEFAULT);
    }

    public Set<Bytes> names() {
        return Collections.unmodifiableSet(producers.keySet());
    }

    /** A producer's message ids, oldest first, with their entries. Some of them may have expired. */
    public Map<Bytes, StreamId> messagesOf(Bytes producer) {
        return Collections.unmodifiableMap(producers.getOrDefault(producer, Map.of()));
    }

    public Optional<StreamId> find(Bytes producer, Bytes message, long now) {
        return Optional.ofNullable(producers.getOrDefault(producer, Map.of()).get(message))
                .filter(entry -> !hasExpired(entry, now));
    }

    public Tracked tracked(long now) {
        long active = 0;
        long ids = 0;
        for (Map<Bytes, StreamId> messages : producers.values()) {
            long live = messages.values().stream()
                    .filter(entry -> !hasExpired(entry, now))
                    .count();
            active += live > 0 ? 1 : 0;
            ids += live;
        }
        return new Tracked(active, ids);
    }

    /** Makes this the producer's latest message id, at the cost of its oldest if it has too many. */
    public void remember(Bytes producer, Bytes message, StreamId entry) {
        Map<Bytes, StreamId> ids = producers.remove(producer);
        if (ids == null) {
            ids = new LinkedHashMap<>();
            bytes += BYTES_PER_PRODUCER + producer.length();
        }
        producers.put(producer.compact(), ids);
        if (ids.remove(message) == null) {
            bytes += BYTES_PER_ID + message.length();
        }
        ids.put(message.compact(), entry);
        if (ids.size() > limits().ids()) {
            removeOldest(ids);
        }
        counters = new Counters(counters.added() + 1, counters.duplicates());
    }

    public void countDuplicate() {
        counters = new Counters(counters.added(), counters.duplicates() + 1);
    }

    /** Frees the producers whose ids have all expired. */
    public void removeExpired(long now) {
        if (producers.isEmpty()) {
            return;
        }
        Iterator<Map.Entry<Bytes, Map<Bytes, StreamId>>> idlest =
                producers.entrySet().iterator();
        while (idlest.hasNext()) {
            Map.Entry<Bytes, Map<Bytes, StreamId>> producer = idlest.next();
            Map<Bytes, StreamId> ids = producer.getValue();
            while (!ids.isEmpty() && hasExpired(ids.values().iterator().next(), now)) {
                removeOldest(ids);
            }
            if (!ids.isEmpty()) {
                return;
            }
            bytes -= BYTES_PER_PRODUCER + producer.getKey().length();
            idlest.remove();
        }
    }

    long memoryUsage() {
        return bytes;
    }

    void copyTo(StreamProducers copy) {
        producers.forEach((producer, ids) -> copy.producers.put(producer, new LinkedHashMap<>(ids)));
        copy.limits = limits;
        copy.counters = counters;
        copy.bytes = bytes;
    }

    private void removeOldest(Map<Bytes, StreamId> ids) {
        Bytes oldest = ids.keySet().iterator().next();
        ids.remove(oldest);
        bytes -= BYTES_PER_ID + oldest.length();
    }

    private boolean hasExpired(StreamId entry, long now) {
        long horizon = now - 1000 * limits().seconds();
        return horizon >= 0 && Long.compareUnsigned(entry.time(), horizon) <= 0;
    }
}
