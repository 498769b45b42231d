package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.Listing;
import dev.thaw.family.data.support.WorkingList;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What XREADGROUP gets from one stream. It is worked out, and can be replied with, before anything changes. */
final class GroupRead {
    private static final long BYTES_PER_REFERENCE = 4;

    private final GroupEdit groupEdit;
    private final StreamReadOptions options;
    private final Bytes consumerName;
    private final boolean isHistory;
    private final List<ConsumerGroup.Pending> claimed;
    private final Listing<StreamEntry> entries;
    // A key may be named twice, and its second read must then see what the first will have delivered: the entries
    // after the group's present position, up to the one that the earlier reads reach.
    private final StreamId position;
    private final StreamId reachedBefore;
    private StreamId reached;

    /**
     * @param history the id after which to list the consumer's pending entries, or none for new entries
     * @param earlier the last read of the same group in this command
     */
    GroupRead(GroupEdit groupEdit, StreamReadOptions options, Optional<StreamId> history, @Nullable GroupRead earlier) {
        this.groupEdit = groupEdit;
        this.options = options;
        this.consumerName = options.groupAndConsumer().get(1);
        this.isHistory = history.isPresent();
        this.position = groupEdit.group().lastDeliveredId();
        this.reachedBefore = earlier == null ? position : earlier.reached;
        this.reached = reachedBefore;
        this.claimed = isHistory || earlier != null || options.minIdle().isEmpty()
                ? List.of()
                : longestIdle(options.minIdle().getAsLong());
        this.entries = Listing.of(history.isPresent() ? found -> listHistory(history.get(), found) : this::listNew);
    }

    /** History is answered even if it is empty. */
    boolean hasAnswer() {
        return isHistory || entries.size() > 0 || !claimed.isEmpty();
    }

    long memoryUsage() {
        return entries.memoryUsage();
    }

    void reply(ReplyWriter reply) {
        if (isHistory || options.minIdle().isEmpty()) {
            StreamReplies.entries(reply, entries);
            return;
        }
        reply.array(claimed.size() + entries.size());
        claimed.forEach(pending -> StreamReplies.entry(
                reply,
                groupEdit.stream().get(pending.id()).orElseThrow(),
                pending.idleAt(groupEdit.now()),
                pending.deliveries()));
        entries.forEach(entry -> StreamReplies.entry(reply, entry, 0, 0));
    }

    long dataBytes() {
        return groupEdit.growthFor(consumerName) + ConsumerGroup.PENDING_BYTES * newlyPending();
    }

    long effectBytes() {
        Deliveries.Estimate estimate = new Deliveries.Estimate();
        claimed.forEach(pending -> estimate.add(1, Deliveries.oneMore(pending.deliveries())));
        if (isHistory) {
            entries.forEach(entry -> estimate.add(1, Deliveries.oneMore(deliveriesOf(entry.id()))));
        } else {
            estimate.add(newlyPending(), 1);
        }
        return estimate.effectBytes(groupEdit, consumerName);
    }

    void apply() {
        ConsumerGroup.Member consumer = groupEdit.consumer(consumerName);
        Deliveries deliveries = new Deliveries(groupEdit, consumer, groupEdit.now());
        if (!claimed.isEmpty()) {
            claimed.forEach(pending -> deliveries.deliver(pending.id(), Deliveries.oneMore(pending.deliveries())));
            deliveries.flush();
            consumer.markActive(groupEdit.now());
        }
        if (isHistory) {
            entries.forEach(entry -> {
                if (!entry.fieldsAndValues().isEmpty()) {
                    deliveries.deliver(entry.id(), Deliveries.oneMore(deliveriesOf(entry.id())));
                }
            });
            deliveries.flush();
        } else if (entries.size() > 0) {
            deliverNew(consumer, deliveries);
        }
    }

    private void deliverNew(ConsumerGroup.Member consumer, Deliveries deliveries) {
        ConsumerGroup group = groupEdit.group();
        StreamId first = groupEdit.stream().firstId();
        entries.forEach(entry -> {
            group.moveTo(entry.id(), groupEdit.stream().entriesReadAfter(group, entry.id(), first));
            if (!options.noAck()) {
                deliveries.deliver(entry.id(), 1);
                consumer.markActive(groupEdit.now());
            }
        });
        deliveries.flush();
        groupEdit.moveTo(group.lastDeliveredId(), group.entriesRead());
    }

    private long newlyPending() {
        return isHistory || options.noAck() ? 0 : entries.size();
    }

    private long deliveriesOf(StreamId id) {
        ConsumerGroup.Pending pending = groupEdit.group().pending().get(id);
        return pending == null ? 1 : pending.deliveries();
    }

    /** The pending entries that CLAIM takes. It passes over those that the stream no longer has. */
    private List<ConsumerGroup.Pending> longestIdle(long minIdle) {
        List<ConsumerGroup.Pending> idle = WorkingList.of(
                groupEdit.group().pending().values().stream()
                        .filter(pending -> pending.idleAt(groupEdit.now()) >= minIdle),
                groupEdit.call().db().memory(),
                2 * BYTES_PER_REFERENCE);
        idle.sort(Comparator.comparingLong(ConsumerGroup.Pending::deliveredAt));
        return idle.stream()
                .filter(pending -> groupEdit.stream().get(pending.id()).isPresent())
                .limit(options.count())
                .toList();
    }

    private void listNew(Consumer<StreamEntry> found) {
        groupEdit.stream().forEachAfter(reachedBefore, options.count() - claimed.size(), entry -> {
            reached = entry.id();
            found.accept(entry);
        });
    }

    private void listHistory(StreamId after, Consumer<StreamEntry> found) {
        StreamId id = after;
        for (long left = options.count(); left > 0 && (id = pendingAfter(id)) != null; left--) {
            found.accept(groupEdit.stream().get(id).orElse(new StreamEntry(id, List.of())));
        }
    }

    private @Nullable StreamId pendingAfter(StreamId id) {
        ConsumerGroup.Member consumer = groupEdit.group().members().get(consumerName);
        StreamId held = consumer == null ? null : consumer.pending().higherKey(id);
        StreamId from = id.isAfter(position) ? id : position;
        if (options.noAck() || !reachedBefore.isAfter(from)) {
            return held;
        }
        StreamId promised = groupEdit.stream().firstAfter(from).orElseThrow().id();
        return held != null && promised.isAfter(held) ? held : promised;
    }
}
