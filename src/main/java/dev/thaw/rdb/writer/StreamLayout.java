package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamValue;
import java.util.List;

/** A stream in its original layout, or in that of version 10 if it has a past that the original cannot tell. */
final class StreamLayout {
    private static final int ORIGINAL = 15;
    private static final int WITH_HISTORY = 19;
    private static final int VERSION_WITH_HISTORY = 10;

    private final StreamValue stream;
    private final boolean withHistory;

    StreamLayout(StreamValue stream) {
        this.stream = stream;
        this.withHistory = !stream.history()
                        .equals(new StreamValue.History(stream.lastId(), StreamId.MIN, stream.size()))
                || stream.groups().values().stream()
                        .anyMatch(group -> group.entriesRead() != stream.entriesAddedUpTo(group.lastDeliveredId()));
    }

    ValueLayout layout() {
        List<StreamNode> nodes = List.copyOf(stream.nodes());
        return new ValueLayout(
                withHistory ? WITH_HISTORY : ORIGINAL,
                withHistory ? VERSION_WITH_HISTORY : Header.BASELINE.version(),
                out -> out.writeLength(nodes.size()),
                nodes.size(),
                1,
                (out, from, to) -> writeRawId(
                                out.writeLength(2L * Long.BYTES),
                                nodes.get(from).baseId())
                        .writeString(nodes.get(from).items().serialize()),
                this::writeTail);
    }

    private void writeTail(RdbOutput out) {
        writeId(out.writeLength(stream.size()), stream.lastId());
        if (withHistory) {
            writeId(writeId(out, stream.firstId()), stream.history().maxDeletedId())
                    .writeLength(stream.history().entriesAdded());
        }
        out.writeLength(stream.groups().size());
        stream.groups().forEach((name, group) -> writeGroup(out.writeString(name), group));
        stream.groups().forEach((name, group) -> writeFields(out, name, group));
    }

    private void writeGroup(RdbOutput out, ConsumerGroup group) {
        writeId(out, group.lastDeliveredId());
        if (withHistory) {
            out.writeLength(group.entriesRead());
        }
        List<ConsumerGroup.Pending> owned = group.pending().values().stream()
                .filter(entry -> entry.owner() != null)
                .toList();
        out.writeLength(owned.size());
        owned.forEach(entry ->
                writeRawId(out, entry.id()).writeLong(entry.deliveredAt()).writeLength(entry.deliveries()));
        out.writeLength(group.members().size());
        for (ConsumerGroup.Member member : group.members().values()) {
            out.writeString(member.name())
                    .writeLong(member.seenAt())
                    .writeLength(member.pending().size());
            member.pending().keySet().forEach(id -> writeRawId(out, id));
        }
    }

    private static void writeFields(RdbOutput out, Bytes name, ConsumerGroup group) {
        for (ConsumerGroup.Member member : group.members().values()) {
            if (member.activeAt() != member.seenAt()) {
                ValueLayout.writeField(
                        out,
                        ThawFields.CONSUMER_ACTIVITY,
                        field -> field.writeString(name)
                                .writeString(member.name())
                                .writeLong(member.activeAt()));
            }
        }
        for (ConsumerGroup.Pending entry : group.pending().values()) {
            if (entry.owner() == null) {
                ValueLayout.writeField(
                        out,
                        ThawFields.RELEASED_ENTRY,
                        field -> writeId(field.writeString(name), entry.id())
                                .writeLong(entry.deliveredAt())
                                .writeLength(entry.deliveries()));
            }
        }
    }

    private static RdbOutput writeId(RdbOutput out, StreamId id) {
        return out.writeLength(id.time()).writeLength(id.sequence());
    }

    private static RdbOutput writeRawId(RdbOutput out, StreamId id) {
        return out.writeLong(Long.reverseBytes(id.time())).writeLong(Long.reverseBytes(id.sequence()));
    }
}
