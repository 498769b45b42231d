package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts entries on one consumer's PEL, all at one time. Neighbours with the same delivery count are propagated in one
 * XCLAIM.
 */
final class Deliveries {
    /** Works out beforehand how large the effects will be. */
    static final class Estimate {
        private static final long ID_BYTES = 48;

        private long ids;
        private long runs;
        private long count = -1;

        /** Takes entries in the order in which they will be delivered. */
        void add(long entries, long deliveryCount) {
            ids += entries;
            runs += deliveryCount == count ? 0 : 1;
            count = deliveryCount;
        }

        /** The size of the effects, with room for one command each to create the consumer and to move the group. */
        long effectBytes(GroupEdit groupEdit, Bytes consumerName) {
            long commands = 2 + runs + ids / EffectSize.MAX_ELEMENTS;
            return ID_BYTES * ids + commands * EffectSize.ofCommand(groupEdit.key(), groupEdit.name(), consumerName);
        }
    }

    private final GroupEdit groupEdit;
    private final ConsumerGroup.Member consumer;
    private final long deliveredAt;
    private final List<Bytes> run = new ArrayList<>();
    private long count;

    Deliveries(GroupEdit groupEdit, ConsumerGroup.Member consumer, long deliveredAt) {
        this.groupEdit = groupEdit;
        this.consumer = consumer;
        this.deliveredAt = deliveredAt;
    }

    /** A count stops at the largest, which is how XNACK marks an entry that cannot be dealt with. */
    static long oneMore(long deliveryCount) {
        return deliveryCount == Long.MAX_VALUE ? deliveryCount : deliveryCount + 1;
    }

    void deliver(StreamId id, long deliveryCount) {
        if (deliveryCount != count || run.size() == EffectSize.MAX_ELEMENTS) {
            flush();
        }
        groupEdit.group().assign(new ConsumerGroup.Pending(id, consumer, deliveredAt, deliveryCount));
        run.add(id.toBytes());
        count = deliveryCount;
    }

    /** Must follow the last delivery. */
    void flush() {
        if (run.isEmpty()) {
            return;
        }
        groupEdit.commit();
        groupEdit
                .call()
                .propagateAs(
                        "XCLAIM",
                        groupEdit.key(),
                        groupEdit.name(),
                        consumer.name(),
                        0,
                        run,
                        "TIME",
                        deliveredAt,
                        "RETRYCOUNT",
                        count,
                        "FORCE",
                        "JUSTID");
        run.clear();
    }
}
