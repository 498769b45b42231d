package dev.thaw.keyspace;

import dev.thaw.inplace.StoredKey;
import dev.thaw.memory.NoRoomException;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The values that have lately been decoded from a file that is served in place, for all its databases. The least recently
 * used go first. The latest stays even if it is over the limit, or paging through it would decode it again for each page.
 */
final class ValueCache {
    private record Place(StoredKeys owner, int ordinal) {}

    private record Cached(Value value, long bytes) {}

    private static final long MAX_BYTES = 64 << 20;
    private static final int OVERHEAD = 112;

    // A string below this size decodes too quickly to be worth a place.
    private static final int SHORT_STRING = 2048;

    private final Map<Place, Cached> values = new LinkedHashMap<>(16, 0.75f, true);
    private final long limit;
    private final long largest;
    private long bytes;

    ValueCache(long heapCapacity) {
        this.limit = Math.min(MAX_BYTES, heapCapacity / 16);
        this.largest = heapCapacity / 2;
    }

    /** The value, which must not be changed. */
    Value get(StoredKeys owner, StoredKey key) {
        Cached cached = values.get(new Place(owner, key.ordinal()));
        if (cached != null) {
            return cached.value;
        }
        Value value = decode(key);
        put(owner, key.ordinal(), value);
        return value;
    }

    /** Offers the value of a key that has none here. */
    void put(StoredKeys owner, int ordinal, Value value) {
        long size = OVERHEAD + value.memoryUsage();
        if (size <= largest && !(value instanceof StringValue && size < SHORT_STRING)) {
            for (Iterator<Cached> oldest = values.values().iterator();
                    bytes + size > limit && oldest.hasNext();
                    oldest.remove()) {
                bytes -= oldest.next().bytes;
            }
            values.put(new Place(owner, ordinal), new Cached(value, size));
            bytes += size;
        }
    }

    void remove(StoredKeys owner, int ordinal) {
        Cached cached = values.isEmpty() ? null : values.remove(new Place(owner, ordinal));
        bytes -= cached == null ? 0 : cached.bytes;
    }

    // What is kept gives way if there is no room.
    private Value decode(StoredKey key) {
        try {
            return key.decode();
        } catch (NoRoomException refusal) {
            if (values.isEmpty()) {
                throw refusal;
            }
            values.clear();
            bytes = 0;
            return key.decode();
        }
    }
}
