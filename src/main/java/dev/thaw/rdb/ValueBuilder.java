package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.BackLength;
import dev.thaw.packed.Listpack;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.ValueSink;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts the pieces of a value together, and refuses a member that comes twice. */
public final class ValueBuilder implements ValueSink {
    private static final int MAX_HELD_LIST_BYTES = 4 << 20;
    private static final int OVERHEAD_OF_MEMBER = 64;
    // The arrays that index a collection grow in one step, by up to so many bytes for each member.
    private static final int INDEX_GROWTH_PER_MEMBER = 8;
    private static final int MEMBERS_PER_INDEX_CHECK = 4096;

    private final Metadata metadata;
    private final LongLists longLists;
    private final MemoryBudget budget;
    private long memberCount;
    private @Nullable ListSpill spill;
    private long heldListBytes;
    private @Nullable Value value;

    public ValueBuilder(Metadata metadata, LongLists longLists, MemoryBudget budget) {
        this.budget = budget;
        this.metadata = metadata;
        this.longLists = longLists;
    }

    public Optional<ListSpill> spilled() {
        return Optional.ofNullable(spill);
    }

    public Value result() {
        return requireNonNull(value);
    }

    @Override
    public void whole(Value value) {
        this.value = value;
    }

    @Override
    public void begin(Type<?> type, long pieces) {
        value = type.expecting(pieces);
    }

    @Override
    public void listElement(Bytes element) {
        budget.reserve(element.length());
        listWithRoomFor(element.length() + 2).push(ListValue.End.RIGHT, element);
    }

    @Override
    public void listElements(Listpack elements) {
        if (elements.size() > 0) {
            listWithRoomFor(elements.byteSize()).append(elements);
        }
    }

    @Override
    public void setMember(Bytes member, long deadline) {
        reserveMember(member.length());
        requireNew(as(SetValue.class).add(member), member);
        as(SetValue.class).setDeadline(member, deadline);
    }

    @Override
    public void hashField(Bytes field, Bytes value, long deadline) {
        reserveMember((long) field.length() + value.length());
        requireNew(as(HashValue.class).put(field, value), field);
        as(HashValue.class).setDeadline(field, deadline);
    }

    @Override
    public void scoredMember(Bytes member, double score) {
        require(!Double.isNaN(score), "a score is not a number");
        reserveMember(member.length());
        requireNew(as(SortedSetValue.class).put(member, score), member);
    }

    @Override
    public void streamNode(StreamNode node) {
        as(StreamValue.class).append(node);
    }

    @Override
    public void streamHistory(StreamValue.History history) {
        StreamValue stream = as(StreamValue.class);
        require(
                stream.edge(true)
                        .filter(last -> last.id().isAfter(history.lastId()))
                        .isEmpty(),
                "a stream has an entry after its last id");
        stream.setHistory(history);
    }

    @Override
    public void streamGroup(Bytes name, ConsumerGroup group, boolean countsReads) {
        if (!countsReads) {
            group.moveTo(group.lastDeliveredId(), as(StreamValue.class).entriesAddedUpTo(group.lastDeliveredId()));
        }
        requireNew(as(StreamValue.class).addGroup(name, group), name);
    }

    @Override
    public void producerLimits(StreamProducers.Limits limits) {
        require(limits.isInRange(), "a stream's limits for idempotent producers are out of range");
        as(StreamValue.class).producers().setLimits(limits);
    }

    @Override
    public void producerMessage(Bytes producer, Bytes message, StreamId entry) {
        require(producer.length() > 0 && message.length() > 0, "a stream's producer or message id is empty");
        reserveMember(StreamProducers.memoryUsageOf(producer, message));
        as(StreamValue.class).producers().remember(producer, message, entry);
    }

    @Override
    public void producerCounters(StreamProducers.Counters counters) {
        as(StreamValue.class).producers().setCounters(counters);
    }

    @Override
    public void memberDeadline(Bytes member, long deadline) {
        if (!(value instanceof ExpiringMembers members)) {
            dropped("expiry times of " + result().typeName() + " members, which now stay");
        } else if (members.contains(member)) {
            members.setDeadline(member, deadline);
        }
    }

    @Override
    public void dropped(String what) {
        metadata.countDropped(what);
    }

    @Override
    public void boundaryEntry(BackLength form) {
        metadata.noteBoundaryEntry(form);
    }

    @Override
    public void consumerActivity(Bytes group, Bytes consumer, long activeAt) {
        Optional.ofNullable(groupNamed(group).members().get(consumer)).ifPresent(member -> member.markActive(activeAt));
    }

    @Override
    public void releasedEntry(Bytes group, ConsumerGroup.Pending entry) {
        groupNamed(group).assign(entry);
    }

    private void reserveMember(long bytes) {
        long index = ++memberCount % MEMBERS_PER_INDEX_CHECK == 0 ? memberCount * INDEX_GROWTH_PER_MEMBER : 0;
        budget.reserve(bytes + OVERHEAD_OF_MEMBER + index);
    }

    private ListValue listWithRoomFor(long bytes) {
        if (heldListBytes > MAX_HELD_LIST_BYTES && longLists != LongLists.KEEP_IN_MEMORY) {
            spill = spill == null ? new ListSpill(longLists) : spill;
            as(ListValue.class).forEachNode(spill::add);
            value = new ListValue();
            heldListBytes = 0;
        }
        heldListBytes += bytes;
        return as(ListValue.class);
    }

    private ConsumerGroup groupNamed(Bytes name) {
        ConsumerGroup group =
                value instanceof StreamValue stream ? stream.groups().get(name) : null;
        if (group == null) {
            throw new MalformedDataException("an aux field names a stream group that is not there");
        }
        return group;
    }

    private <V extends Value> V as(Class<V> type) {
        return type.cast(result());
    }

    private static void requireNew(boolean isNew, Bytes member) {
        if (!isNew) {
            throw MalformedDataException.repeated(member);
        }
    }
}
