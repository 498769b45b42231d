package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.BackLength;
import dev.thaw.packed.Listpack;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;

/** Takes a value piece by piece as it is read, so that only a sink that wants the whole needs memory for it. */
public interface ValueSink extends ValueAmendments {
    /** A value that is not worth taking apart: a string, or a small collection that was stored packed. */
    void whole(Value value);

    /** Announces a collection, whose pieces follow. Their number is only a hint. */
    void begin(Type<?> type, long pieces);

    default void begin(Type<?> type) {
        begin(type, 0);
    }

    void listElement(Bytes element);

    void listElements(Listpack elements);

    void setMember(Bytes member, long deadline);

    void hashField(Bytes field, Bytes value, long deadline);

    void scoredMember(Bytes member, double score);

    void streamNode(StreamNode node);

    void streamHistory(StreamValue.History history);

    /** A consumer group. Where the layout lacks the count of entries that the group has read, the sink works it out. */
    void streamGroup(Bytes name, ConsumerGroup group, boolean countsReads);

    /** The limits for a stream's idempotent producers, which come before their message ids. */
    void producerLimits(StreamProducers.Limits limits);

    void producerMessage(Bytes producer, Bytes message, StreamId entry);

    /** The counters of a stream's producers, which come after their message ids. */
    void producerCounters(StreamProducers.Counters counters);

    /** A part of the value that Thaw has no place for, named in the plural. */
    void dropped(String what);

    /** The value has a listpack entry of a size at which servers differ, and stored in this form. */
    void boundaryEntry(BackLength form);
}
