package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.Listing;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What XREADGROUP gets from one stream. It is worked out, and can be replied with, before anything changes. */
final class GroupRead {
    private final GroupEdit groupEdit;
    private final StreamReadOptions options;
    private final Bytes consumerName;
    private final boolean isHistory;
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
        this.entries = Listing.of(history.isPresent() ? found -> listHistory(history.get(), found) : this::listNew);
    }

    /** History is answered even if it is empty. */
    Optional<Listing<StreamEntry>> answer() {
        return isHistory || entries.size() > 0 ? Optional.of(entries) : Optional.empty();
    }

    long dataBytes() {
        return groupEdit.growthFor(consumerName) + ConsumerGroup.PENDING_BYTES * newlyPending();
    }

    long effectBytes() {
        Deliveries.Estimate estimate = new Deliveries.Estimate();
        if (isHistory) {
            entries.forEach(entry -> estimate.add(1, deliveriesOf(entry.id()) + 1));
        } else {
            estimate.add(newlyPending(), 1);
        }
        return estimate.effectBytes(groupEdit, consumerName);
    }

    void apply() {
        ConsumerGroup.Member consumer = groupEdit.consumer(consumerName);
        Deliveries deliveries = new Deliveries(groupEdit, consumer, groupEdit.now());
        if (isHistory) {
            entries.forEach(entry -> {
                if (!entry.fieldsAndValues().isEmpty()) {
                    deliveries.deliver(entry.id(), deliveriesOf(entry.id()) + 1);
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

    private void listNew(Consumer<StreamEntry> found) {
        groupEdit.stream().forEachAfter(reachedBefore, options.count(), entry -> {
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
