package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.WorkingList;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What XCLAIM or XAUTOCLAIM will do. It is worked out, and can be replied with, before anything changes. */
final class Claims {
    // An entry that refers to its node, with its place in a map.
    private static final long BYTES_PER_CLAIM = 168;
    private static final long BYTES_PER_DELETED = 48;

    private final GroupEdit groupEdit;
    private final Bytes consumerName;
    private final long minIdle;
    private final ClaimOptions options;
    private final List<StreamEntry> claimed;
    private final Map<StreamId, Long> deliveryCounts = new LinkedHashMap<>();
    private final Set<StreamId> deleted = new LinkedHashSet<>();
    private long forced;

    Claims(GroupEdit groupEdit, Bytes consumerName, long minIdle, ClaimOptions options) {
        this.groupEdit = groupEdit;
        this.consumerName = consumerName;
        this.minIdle = minIdle;
        this.options = options;
        this.claimed = new WorkingList<>(groupEdit.call().db().memory(), entry -> BYTES_PER_CLAIM);
    }

    /** An entry that the stream no longer has will stop being pending. An id may come more than once. */
    void consider(StreamId id) {
        ConsumerGroup.Pending pending = groupEdit.group().pending().get(id);
        if (pending == null && !options.forces()) {
            return;
        }
        Optional<StreamEntry> entry = groupEdit.stream().get(id);
        if (entry.isEmpty()) {
            if (pending != null) {
                groupEdit.call().db().memory().reserve(BYTES_PER_DELETED);
                deleted.add(id);
            }
            return;
        }
        Long claimedBefore = deliveryCounts.get(id);
        boolean isIdle = claimedBefore != null
                ? groupEdit.now() - options.deliveredAt() >= minIdle
                : pending == null || pending.owner() == null || pending.idleAt(groupEdit.now()) >= minIdle;
        if (isIdle) {
            long count = claimedBefore != null ? claimedBefore : pending == null ? 1 : pending.deliveries();
            claimed.add(entry.get());
            deliveryCounts.put(id, options.deliveriesAfter(count));
            forced += pending == null ? 1 : 0;
        }
    }

    /** How many entries it has claimed or found deleted. */
    int size() {
        return claimed.size() + deleted.size();
    }

    void replyClaimed(ReplyWriter reply) {
        reply.array(claimed.size());
        for (StreamEntry entry : claimed) {
            if (options.idsOnly()) {
                reply.bulk(entry.id().toBytes());
            } else {
                StreamReplies.entry(reply, entry);
            }
        }
    }

    void replyDeleted(ReplyWriter reply) {
        reply.array(deleted.size());
        deleted.forEach(id -> reply.bulk(id.toBytes()));
    }

    /** Asks for the memory that the changes need, and then makes them. */
    void apply() {
        Deliveries.Estimate estimate = new Deliveries.Estimate();
        estimate.add(deleted.size(), Long.MIN_VALUE);
        deliveryCounts.values().forEach(count -> estimate.add(1, count));
        groupEdit
                .call()
                .db()
                .memory()
                .reserveWrite(
                        groupEdit.growthFor(consumerName) + ConsumerGroup.PENDING_BYTES * forced,
                        estimate.effectBytes(groupEdit, consumerName));
        if (options.lastId().isAfter(groupEdit.group().lastDeliveredId())) {
            groupEdit.moveTo(options.lastId(), groupEdit.group().entriesRead());
        }
        ConsumerGroup.Member consumer = groupEdit.consumer(consumerName);
        groupEdit.acknowledge(List.copyOf(deleted));
        Deliveries deliveries = new Deliveries(groupEdit, consumer, options.deliveredAt());
        deliveryCounts.forEach(deliveries::deliver);
        deliveries.flush();
        if (!claimed.isEmpty()) {
            consumer.markActive(groupEdit.now());
        }
    }
}
