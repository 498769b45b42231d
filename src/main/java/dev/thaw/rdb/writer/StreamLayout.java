package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.BackLength;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.RedisVersions;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamNode;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes a stream in the oldest RDB layout that holds all its data, among those that the target reads. */
final class StreamLayout {
    /** The layouts, oldest first. Each has all that the ones before it have. */
    private enum Form {
        ORIGINAL(RdbType.STREAM_LISTPACKS),
        WITH_HISTORY(RdbType.STREAM_LISTPACKS_2),
        WITH_ACTIVE_TIME(RdbType.STREAM_LISTPACKS_3),
        WITH_PRODUCERS(RdbType.STREAM_LISTPACKS_4),
        WITH_RELEASED_ENTRIES(RdbType.STREAM_LISTPACKS_5);

        final int type;
        final int version;

        Form(int type) {
            this.type = type;
            this.version = RedisVersions.firstWith(type);
        }
    }

    private final StreamValue stream;
    private final boolean hasPast;
    private final boolean hasActiveTimes;
    private final boolean withFields;
    private final BackLength backLength;
    private final Form form;

    StreamLayout(StreamValue stream, Target target) {
        this.stream = stream;
        this.hasPast = !stream.history().equals(new StreamValue.History(stream.lastId(), StreamId.MIN, stream.size()))
                || stream.groups().values().stream()
                        .anyMatch(group -> group.entriesRead() != stream.entriesAddedUpTo(group.lastDeliveredId()));
        this.hasActiveTimes = stream.groups().values().stream()
                .flatMap(group -> group.members().values().stream())
                .anyMatch(member -> member.activeAt() != member.seenAt());
        this.withFields = target.family() == Target.Family.THAW;
        this.backLength = target.backLength().orElse(BackLength.WIDE);
        this.form = formFor(target);
    }

    static boolean hasBoundaryEntry(StreamValue stream) {
        return stream.nodes().stream().anyMatch(node -> node.items().hasBoundaryEntry());
    }

    boolean hidesReleasedEntries() {
        return !has(Form.WITH_RELEASED_ENTRIES) && withFields && hasReleasedEntries();
    }

    boolean losesReleasedEntries() {
        return !has(Form.WITH_RELEASED_ENTRIES) && !withFields && hasReleasedEntries();
    }

    boolean losesProducers() {
        return !has(Form.WITH_PRODUCERS) && !stream.producers().isBlank();
    }

    List<String> leftOut() {
        List<String> leftOut = new ArrayList<>();
        if (hasPast && !has(Form.WITH_HISTORY)) {
            leftOut.add("streams' counts of entries added, deleted and read");
        }
        if (hasActiveTimes && !has(Form.WITH_ACTIVE_TIME) && !withFields) {
            leftOut.add("the times at which stream consumers were last active");
        }
        if (losesProducers()) {
            leftOut.add("streams' idempotent producers and their settings");
        }
        return leftOut;
    }

    ValueLayout layout() {
        List<StreamNode> nodes = List.copyOf(stream.nodes());

        return new ValueLayout(
                form.type,
                form.version,
                out -> out.writeLength(nodes.size()),
                nodes.size(),
                1,
                (out, from, to) -> writeRawId(
                                out.writeLength(2L * Long.BYTES),
                                nodes.get(from).baseId())
                        .writeString(nodes.get(from).items().serialize(backLength)),
                this::writeTail);
    }

    private Form formFor(Target target) {
        if (target.takesRedisVersion(Form.WITH_RELEASED_ENTRIES.version) && hasReleasedEntries()) {
            return Form.WITH_RELEASED_ENTRIES;
        }
        if (target.takesRedisVersion(Form.WITH_PRODUCERS.version)
                && !stream.producers().isBlank()) {
            return Form.WITH_PRODUCERS;
        }
        if (hasActiveTimes && !withFields && target.version() >= Form.WITH_ACTIVE_TIME.version) {
            return Form.WITH_ACTIVE_TIME;
        }
        return hasPast && target.version() >= Form.WITH_HISTORY.version ? Form.WITH_HISTORY : Form.ORIGINAL;
    }

    private boolean has(Form part) {
        return form.compareTo(part) >= 0;
    }

    private boolean hasReleasedEntries() {
        return stream.groups().values().stream().anyMatch(group -> group.releasedCount() > 0);
    }

    private void writeTail(RdbOutput out) {
        writeId(out.writeLength(stream.size()), stream.lastId());
        if (has(Form.WITH_HISTORY)) {
            writeId(writeId(out, stream.firstId()), stream.history().maxDeletedId())
                    .writeLength(stream.history().entriesAdded());
        }
        out.writeLength(stream.groups().size());
        stream.groups().forEach((name, group) -> writeGroup(out.writeString(name), group));
        if (has(Form.WITH_PRODUCERS)) {
            writeProducers(out, stream.producers());
        }
        if (withFields && !has(Form.WITH_PRODUCERS)) {
            stream.groups().forEach((name, group) -> writeFields(out, name, group));
        }
    }

    private static void writeProducers(RdbOutput out, StreamProducers producers) {
        out.writeLength(producers.limits().seconds())
                .writeLength(producers.limits().ids())
                .writeLength(producers.names().size());
        for (Bytes producer : producers.names()) {
            Map<Bytes, StreamId> ids = producers.messagesOf(producer);
            out.writeString(producer).writeLength(ids.size());
            ids.forEach((message, entry) -> writeId(out.writeString(message), entry));
        }
        out.writeLength(producers.counters().added())
                .writeLength(producers.counters().duplicates());
    }

    private void writeGroup(RdbOutput out, ConsumerGroup group) {
        writeId(out, group.lastDeliveredId());
        if (has(Form.WITH_HISTORY)) {
            out.writeLength(group.entriesRead());
        }
        out.writeLength(group.pending().size() - (has(Form.WITH_RELEASED_ENTRIES) ? 0 : group.releasedCount()));
        for (ConsumerGroup.Pending entry : group.pending().values()) {
            if (has(Form.WITH_RELEASED_ENTRIES) || entry.owner() != null) {
                writeRawId(out, entry.id()).writeLong(entry.deliveredAt()).writeLength(entry.deliveries());
            }
        }
        out.writeLength(group.members().size());
        for (ConsumerGroup.Member member : group.members().values()) {
            out.writeString(member.name()).writeLong(member.seenAt());
            if (has(Form.WITH_ACTIVE_TIME)) {
                out.writeLong(member.activeAt());
            }
            out.writeLength(member.pending().size());
            member.pending().keySet().forEach(id -> writeRawId(out, id));
        }
        if (has(Form.WITH_RELEASED_ENTRIES)) {
            out.writeLength(group.releasedCount());
            releasedIn(group).forEach(entry -> writeRawId(out, entry.id()));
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
        releasedIn(group)
                .forEach(entry -> ValueLayout.writeField(
                        out,
                        ThawFields.RELEASED_ENTRY,
                        field -> writeId(field.writeString(name), entry.id())
                                .writeLong(entry.deliveredAt())
                                .writeLength(entry.deliveries())));
    }

    private static Stream<ConsumerGroup.Pending> releasedIn(ConsumerGroup group) {
        return group.pending().values().stream()
                .filter(entry -> entry.owner() == null)
                .limit(group.releasedCount());
    }

    private static RdbOutput writeId(RdbOutput out, StreamId id) {
        return out.writeLength(id.time()).writeLength(id.sequence());
    }

    private static RdbOutput writeRawId(RdbOutput out, StreamId id) {
        return out.writeLong(Long.reverseBytes(id.time())).writeLong(Long.reverseBytes(id.sequence()));
    }
}
