package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * A key in a snapshot.
 *
 * @param idle how long it had gone unused; zero if the server kept no such record
 * @param frequency Redis's logarithmic access counter, where the server kept one
 * @param storedBytes what its name and value take in the file, before any compression of the file as a whole
 * @param spilled the rest of a large collection, if the reader was told to {@link LongLists put that aside}. The value is
 *     then only its start, and {@link #contents} gives all of it.
 */
public record Entry(
        int db,
        Bytes key,
        Value value,
        Optional<Instant> expiresAt,
        Duration idle,
        OptionalInt frequency,
        Location at,
        long storedBytes,
        Optional<ListSpill> spilled) {
    /** The same key with another value, which is whole. */
    public Entry withValue(Value other) {
        return new Entry(db, key, other, expiresAt, idle, frequency, at, storedBytes, Optional.empty());
    }

    public EntryContents contents() {
        return new EntryContents(value, spilled.orElse(null));
    }

    /** For a list: all its nodes in order, wherever they are. */
    public void forEachListNode(Consumer<Listpack> action) {
        contents().forEachListNode(action);
    }

    /** The members of a collection or the entries of a stream; 1 for anything else. */
    public long elements() {
        return value.accept(new ElementCount())
                + spilled.map(ListSpill::elements).orElse(0L);
    }

    private static final class ElementCount implements Value.Visitor<Long> {
        @Override
        public Long string(StringValue string) {
            return 1L;
        }

        @Override
        public Long list(ListValue list) {
            return (long) list.size();
        }

        @Override
        public Long set(SetValue set) {
            return (long) set.size();
        }

        @Override
        public Long hash(HashValue hash) {
            return (long) hash.size();
        }

        @Override
        public Long sortedSet(SortedSetValue set) {
            return (long) set.size();
        }

        @Override
        public Long stream(StreamValue stream) {
            return stream.size();
        }

        @Override
        public Long opaque(OpaqueValue opaque) {
            return 1L;
        }
    }
}
