package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.Modules;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.EntryContents;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;

/** Reduces a value to a size or a fingerprint that depends only on its content, whatever its encoding. */
final class ValueDigest {
    /** Takes the parts of one element, then its end. */
    interface Sink {
        void bytes(Bytes part);

        default void number(long part) {}

        default void opaque(OpaqueValue value) {
            bytes(JsonModule.textOf(value).orElse(value.payload()));
        }

        default void endElement() {}
    }

    private ValueDigest() {}

    static long bytesOf(Entry entry) {
        long[] total = {entry.key().length()};
        walk(entry, true, part -> total[0] += part.length());
        return total[0];
    }

    /**
     * A hash that is the same for equal values. A stream's counters and its consumers' times are left out, since older
     * formats lack them.
     *
     * @param withIdleConsumers whether consumers that have no pending entries count
     */
    static long fingerprintOf(Entry entry, long seed, boolean withIdleConsumers) {
        Digest digest = new Digest(seed, entry.value() instanceof ExpiringMembers);
        walk(entry, withIdleConsumers, digest);
        return Bytes.of(entry.value().typeName()).fingerprint(digest.total);
    }

    private static void walk(Entry entry, boolean withIdleConsumers, Sink sink) {
        entry.value().accept(new Parts(entry, withIdleConsumers, sink));
        sink.endElement();
    }

    private record Parts(Entry entry, boolean withIdleConsumers, Sink sink)
            implements Value.VoidVisitor<RuntimeException> {
        @Override
        public void string(StringValue string) {
            sink.bytes(string.bytes());
        }

        @Override
        public void list(ListValue list) {
            entry.contents().forEachListNode(node -> node.forEach(sink::bytes));
        }

        @Override
        public void set(SetValue set) {
            walkMembers(entry.contents(), sink);
        }

        @Override
        public void hash(HashValue hash) {
            walkMembers(entry.contents(), sink);
        }

        @Override
        public void sortedSet(SortedSetValue set) {
            entry.contents().forEachScored(member -> {
                sink.bytes(member.member());
                sink.number(Double.doubleToLongBits(member.score() + 0.0)); // Some encodings cannot hold -0.
            });
        }

        @Override
        public void stream(StreamValue stream) {
            walkStream(stream, entry.contents(), withIdleConsumers, sink);
        }

        @Override
        public void opaque(OpaqueValue opaque) {
            sink.opaque(opaque);
        }
    }

    private static void walkMembers(EntryContents members, Sink sink) {
        members.forEachMember((member, content, deadline) -> {
            sink.bytes(member);
            sink.bytes(content);
            sink.number(deadline);
            sink.endElement();
        });
    }

    private static void walkStream(StreamValue stream, EntryContents entries, boolean withIdleConsumers, Sink sink) {
        entries.forEachStreamEntry(entry -> {
            id(entry.id(), sink);
            entry.fieldsAndValues().forEach(sink::bytes);
        });
        id(stream.lastId(), sink);
        stream.groups().forEach((name, group) -> {
            sink.bytes(name);
            id(group.lastDeliveredId(), sink);
            if (withIdleConsumers) {
                group.members().keySet().forEach(sink::bytes);
            }
            for (ConsumerGroup.Pending pending : group.pending().values()) {
                id(pending.id(), sink);
                sink.bytes(pending.ownerName());
                sink.number(pending.deliveredAt());
                sink.number(pending.deliveries());
            }
            sink.endElement();
        });
    }

    private static void id(StreamId id, Sink sink) {
        sink.number(id.time());
        sink.number(id.sequence());
    }

    /** Each part's hash seeds the next. Elements whose order means nothing start afresh, and are added up. */
    private static final class Digest implements Sink {
        private final long seed;
        private final boolean unordered;
        private long chain;
        private long total;

        Digest(long seed, boolean unordered) {
            this.seed = seed;
            this.unordered = unordered;
            this.chain = seed;
        }

        @Override
        public void bytes(Bytes part) {
            chain = part.fingerprint(chain);
        }

        @Override
        public void number(long part) {
            chain = Bytes.of(part).fingerprint(~chain);
        }

        @Override
        public void opaque(OpaqueValue value) {
            Modules.canonicalContentOf(value).ifPresentOrElse(this::bytes, () -> Sink.super.opaque(value));
        }

        @Override
        public void endElement() {
            total += chain;
            chain = unordered ? seed : chain;
        }
    }
}
