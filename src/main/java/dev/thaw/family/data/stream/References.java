package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.keyspace.Edit;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the deletion of an entry does about the groups that still refer to it. */
enum References {
    /** The entry goes, and stays pending wherever it is. */
    KEEPREF,
    /** The entry goes, and stops being pending. */
    DELREF,
    /** The entry goes only if every group has read and acknowledged it. */
    ACKED;

    static final String SYNTAX = "[KEEPREF | DELREF | ACKED]";

    boolean forbidsDeleting(StreamValue stream, StreamId id) {
        return forbidsDeleting(stream, id, null);
    }

    /** As if one group had acknowledged the entry already. */
    boolean forbidsDeleting(StreamValue stream, StreamId id, @Nullable ConsumerGroup acknowledging) {
        return this == ACKED
                && stream.groups().values().stream()
                        .anyMatch(group -> id.isAfter(group.lastDeliveredId())
                                || (!group.equals(acknowledging)
                                        && group.pending().containsKey(id)));
    }

    /** The most that is propagated for deleting so many entries, with what {@link #drop} adds to that. */
    long effectBytes(Bytes key, StreamValue stream, long entries) {
        long bytes = EffectSize.ofCommand(key) + StreamIds.effectBytes(entries, key);
        if (this == DELREF) {
            for (Map.Entry<Bytes, ConsumerGroup> group : stream.groups().entrySet()) {
                bytes += StreamIds.effectBytes(
                        Math.min(entries, group.getValue().pending().size()), key, group.getKey());
            }
        }
        return bytes;
    }

    /** For DELREF, takes these entries off the PEL of every group. */
    void drop(Call call, Bytes key, Edit<StreamValue> stream, List<StreamId> ids) {
        if (this == DELREF) {
            stream.value()
                    .groups()
                    .forEach((name, group) -> new GroupEdit(call, key, stream, name, group)
                            .acknowledge(ids.stream()
                                    .filter(group.pending()::containsKey)
                                    .toList()));
        }
    }
}
