package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A stream's consumer group: how far it has read, and which entries its consumers have yet to acknowledge. */
public final class ConsumerGroup {
    /**
     * Stands for a count of entries read that deletions have made unknowable, or for the time of something that has not
     * happened.
     */
    public static final long UNKNOWN = -1;

    /** The memory usage of one entry of the pending entries list (PEL). */
    public static final long PENDING_BYTES = 152;

    /** An entry that was delivered and not acknowledged. One that was released by XNACK has no owner. */
    public record Pending(StreamId id, @Nullable Member owner, long deliveredAt, long deliveries) {
        public long idleAt(long now) {
            return Math.max(0, now - deliveredAt);
        }

        public Bytes ownerName() {
            return owner == null ? Bytes.EMPTY : owner.name;
        }
    }

    private final NavigableMap<StreamId, Pending> pending = new TreeMap<>();
    private final NavigableMap<Bytes, Member> members = new TreeMap<>();
    private StreamId lastDeliveredId;
    private long entriesRead;
    private long memoryUsage = 240;
    private LongConsumer onGrowth = bytes -> {};

    public ConsumerGroup(StreamId lastDeliveredId, long entriesRead) {
        this.lastDeliveredId = lastDeliveredId;
        this.entriesRead = entriesRead;
    }

    public StreamId lastDeliveredId() {
        return lastDeliveredId;
    }

    /** How many pending entries no consumer holds. */
    public long releasedCount() {
        return pending().size()
                - members().values().stream()
                        .mapToLong(member -> member.pending().size())
                        .sum();
    }

    public long entriesRead() {
        return entriesRead;
    }

    public void moveTo(StreamId lastDeliveredId, long entriesRead) {
        this.lastDeliveredId = lastDeliveredId;
        this.entriesRead = entriesRead;
    }

    public NavigableMap<StreamId, Pending> pending() {
        return Collections.unmodifiableNavigableMap(pending);
    }

    public NavigableMap<Bytes, Member> members() {
        return Collections.unmodifiableNavigableMap(members);
    }

    /** Adds a consumer. The name must not be in use. */
    public Member addMember(Bytes name, long seenAt, long activeAt) {
        Member member = new Member(name.compact(), seenAt, activeAt);
        members.put(member.name, member);
        grow(memoryUsageOfMember(name));
        return member;
    }

    /** Removes a consumer, and with it the entries that it has pending. */
    public void removeMember(Member member) {
        members.remove(member.name);
        member.pending.keySet().forEach(pending::remove);
        grow(-memoryUsageOfMember(member.name) - PENDING_BYTES * member.pending.size());
    }

    /** Records a delivery, taking the pending entry from whichever consumer had it. */
    public void assign(Pending entry) {
        acknowledge(entry.id());
        pending.put(entry.id(), entry);
        grow(PENDING_BYTES);
        if (entry.owner() != null) {
            entry.owner().pending.put(entry.id(), entry);
        }
    }

    public boolean acknowledge(StreamId id) {
        Pending entry = pending.remove(id);
        if (entry == null) {
            return false;
        }
        if (entry.owner() != null) {
            entry.owner().pending.remove(id);
        }
        grow(-PENDING_BYTES);
        return true;
    }

    /** The memory usage of a consumer, without its pending entries. */
    public static long memoryUsageOfMember(Bytes name) {
        return 200L + name.length();
    }

    long memoryUsage() {
        return memoryUsage;
    }

    /** The listener hears of every change to the memory usage, so that a stream need not add up its groups. */
    void reportGrowthTo(LongConsumer listener) {
        onGrowth = listener;
    }

    private void grow(long bytes) {
        memoryUsage += bytes;
        onGrowth.accept(bytes);
    }

    ConsumerGroup copy() {
        ConsumerGroup copy = new ConsumerGroup(lastDeliveredId, entriesRead);
        members.values().forEach(member -> copy.addMember(member.name, member.seenAt, member.activeAt));
        for (Pending entry : pending.values()) {
            Member owner = entry.owner() == null ? null : copy.members.get(entry.owner().name);
            copy.assign(new Pending(entry.id(), owner, entry.deliveredAt(), entry.deliveries()));
        }
        return copy;
    }

    /** A consumer in the group. */
    public static final class Member {
        private final Bytes name;
        private final NavigableMap<StreamId, Pending> pending = new TreeMap<>();
        private long seenAt;
        private long activeAt;

        private Member(Bytes name, long seenAt, long activeAt) {
            this.name = name;
            this.seenAt = seenAt;
            this.activeAt = activeAt;
        }

        public Bytes name() {
            return name;
        }

        public NavigableMap<StreamId, Pending> pending() {
            return Collections.unmodifiableNavigableMap(pending);
        }

        /** When the consumer last tried to read or claim entries. */
        public long seenAt() {
            return seenAt;
        }

        /** When the consumer last read or claimed an entry, or {@link ConsumerGroup#UNKNOWN}. */
        public long activeAt() {
            return activeAt;
        }

        public void markSeen(long now) {
            seenAt = now;
        }

        public void markActive(long now) {
            activeAt = now;
        }
    }
}
