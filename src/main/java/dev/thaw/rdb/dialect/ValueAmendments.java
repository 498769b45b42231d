package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.ConsumerGroup;

/** Takes what aux fields add to the value that they follow. */
public interface ValueAmendments {
    /** The deadline of a member that the value has already. */
    void memberDeadline(Bytes member, long deadline);

    void consumerActivity(Bytes group, Bytes consumer, long activeAt);

    /** A pending entry that no consumer holds, of a group that the value has already. */
    void releasedEntry(Bytes group, ConsumerGroup.Pending entry);
}
