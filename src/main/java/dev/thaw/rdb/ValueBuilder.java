package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Fingerprints;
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

/** Puts the pieces of a value together, or aside if they are too many, and refuses a member that comes twice. */
public final class ValueBuilder implements ValueSink {
    private static final int MAX_HELD_BYTES = 4 << 20;
    private static final int OVERHEAD_OF_MEMBER = 64;
    // The arrays that index a collection grow in one step, by up to so many bytes for each member.
    private static final int INDEX_GROWTH_PER_MEMBER = 8;
    private static final int MEMBERS_PER_INDEX_CHECK = 4096;

    private final Metadata metadata;
    private final LongLists longLists;
    private final MemoryBudget budget;
    private long memberCount;
    private @Nullable ListSpill spill;
    private long announcedPieces;
    // What the checks need of the part that is put aside.
    private @Nullable Fingerprints spilledMembers;
    private @Nullable StreamNode lastStreamNode;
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

    /** Whether the value is a set or a hash that has been given this member. */
    public boolean hasMember(Bytes member) {
        return value instanceof ExpiringMembers members
                && (members.contains(member) || (spilledMembers != null && spilledMembers.contains(0, member)));
    }

    @Override
    public void whole(Value value) {
        this.value = value;
    }

    @Override
    public void begin(Type<?> type, long pieces) {
        value = type.expecting(longLists == LongLists.ONLY_COUNT ? 0 : pieces);
        announcedPieces = pieces;
    }

    @Override
    public void listElement(Bytes element) {
        ListSpill rest = spillIfFull();
        if (rest != null) {
            rest.addListElement(element);
        } else {
            budget.reserve(element.length());
            as(ListValue.class).push(ListValue.End.RIGHT, element);
        }
    }

    @Override
    public void listElements(Listpack elements) {
        if (elements.size() == 0) {
            return;
        }
        ListSpill rest = spillIfFull();
        if (rest != null) {
            rest.addListNode(elements);
        } else {
            as(ListValue.class).append(elements);
        }
    }

    @Override
    public void setMember(Bytes member, long deadline) {
        SetValue set = as(SetValue.class);
        ListSpill rest = spillIfFull();
        if (rest != null) {
            requireNew(!set.contains(member) && isNewInSpill(member), member);
            rest.addMember(member, Bytes.EMPTY, deadline);
        } else {
            reserveMember(member.length());
            requireNew(set.add(member), member);
            set.setDeadline(member, deadline);
        }
    }

    @Override
    public void hashField(Bytes field, Bytes value, long deadline) {
        HashValue hash = as(HashValue.class);
        ListSpill rest = spillIfFull();
        if (rest != null) {
            requireNew(!hash.contains(field) && isNewInSpill(field), field);
            rest.addMember(field, value, deadline);
        } else {
            reserveMember((long) field.length() + value.length());
            requireNew(hash.put(field, value), field);
            hash.setDeadline(field, deadline);
        }
    }

    @Override
    public void scoredMember(Bytes member, double score) {
        require(!Double.isNaN(score), "a score is not a number");
        SortedSetValue set = as(SortedSetValue.class);
        ListSpill rest = spillIfFull();
        if (rest != null) {
            requireNew(set.scoreOf(member).isEmpty() && isNewInSpill(member), member);
            rest.add(Piece.scored(member, score), 1);
        } else {
            reserveMember(member.length());
            requireNew(set.put(member, score), member);
        }
    }

    @Override
    public void streamNode(StreamNode node) {
        ListSpill rest = spillIfFull();
        if (rest == null) {
            as(StreamValue.class).append(node);
            return;
        }
        StreamValue end = endOfStream();
        long before = end.size();
        end.append(node);
        if (end.size() > before) {
            rest.add(Piece.of(node), end.size() - before);
            lastStreamNode = node;
        }
    }

    @Override
    public void streamHistory(StreamValue.History history) {
        StreamValue stream = as(StreamValue.class);
        require(
                (spill == null ? stream : endOfStream())
                        .edge(true)
                        .filter(last -> last.id().isAfter(history.lastId()))
                        .isEmpty(),
                "a stream has an entry after its last id");
        stream.setHistory(history);
    }

    @Override
    public void streamGroup(Bytes name, ConsumerGroup group, boolean countsReads) {
        if (!countsReads) {
            group.moveTo(group.lastDeliveredId(), entriesAddedUpTo(group.lastDeliveredId()));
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
        } else if (spill != null && hasMember(member)) {
            spill.setDeadline(member, deadline);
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

    /** Where the next piece goes, or null while the value takes it. The value always gets the first. */
    private @Nullable ListSpill spillIfFull() {
        if (spill == null && longLists != LongLists.KEEP_IN_MEMORY && isFull(result())) {
            spill = new ListSpill(result().typeName(), longLists);
        }
        return spill;
    }

    private boolean isFull(Value held) {
        if (longLists == LongLists.ONLY_COUNT) {
            return held instanceof StreamValue stream ? stream.size() > 0 : !held.isEmptyCollection();
        }
        return held.memoryUsage() > MAX_HELD_BYTES;
    }

    private boolean isNewInSpill(Bytes member) {
        spilledMembers = spilledMembers == null ? Fingerprints.expecting(announcedPieces) : spilledMembers;
        return spilledMembers.add(0, member);
    }

    /** A stream of only the last node so far, of one that is partly put aside. */
    private StreamValue endOfStream() {
        StreamValue end = new StreamValue();
        end.append(
                lastStreamNode != null
                        ? lastStreamNode
                        : as(StreamValue.class).nodes().stream()
                                .reduce((earlier, later) -> later)
                                .orElseThrow());
        return end;
    }

    private long entriesAddedUpTo(StreamId id) {
        StreamValue stream = as(StreamValue.class);
        long added = stream.entriesAddedUpTo(id);
        // Short of the last id the stream counts back from its size, which lacks what is put aside.
        boolean countsBack =
                added != ConsumerGroup.UNKNOWN && stream.history().entriesAdded() != 0 && !id.equals(stream.lastId());
        return spill != null && countsBack ? added - spill.elements() : added;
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
