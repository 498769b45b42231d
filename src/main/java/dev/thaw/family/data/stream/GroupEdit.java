package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.List;

/** A stream that is open for changes to one of its groups, with the changes that several commands share. */
record GroupEdit(Call call, Bytes key, Edit<StreamValue> edit, Bytes name, ConsumerGroup group) {
    static final KeyEvent QUIET = KeyEvent.streamState("");

    /** The error for a missing key or group ends with the context. */
    static GroupEdit open(Call call, Bytes key, Bytes name, String context) {
        Edit<StreamValue> edit = call.db().edit(key, Type.STREAM);
        return new GroupEdit(call, key, edit, name, groupOf(edit.value(), key, name, context));
    }

    static ConsumerGroup groupOf(StreamValue stream, Bytes key, Bytes name, String context) {
        ConsumerGroup group = stream.groups().get(name);
        if (group == null) {
            throw CommandException.withCode(
                            "NOGROUP",
                            "No such key '" + key.latin1() + "' or consumer group '" + name.latin1() + "'" + context)
                    .causedByData();
        }
        return group;
    }

    /** The group with this name, for the commands whose error assumes that the key exists. */
    static ConsumerGroup groupOf(StreamValue stream, Bytes key, Bytes name) {
        if (!stream.groups().containsKey(name)) {
            throw CommandException.withCode(
                            "NOGROUP",
                            "No such consumer group '" + name.latin1() + "' for key name '" + key.latin1() + "'")
                    .causedByData();
        }
        return groupOf(stream, key, name, "");
    }

    StreamValue stream() {
        return edit.value();
    }

    long now() {
        return call.db().now();
    }

    /** The consumer with this name, made if it is new, and marked as seen. */
    ConsumerGroup.Member consumer(Bytes consumerName) {
        ConsumerGroup.Member consumer = group.members().get(consumerName);
        if (consumer == null) {
            consumer = group.addMember(consumerName, now(), ConsumerGroup.UNKNOWN);
            edit.commit(KeyEvent.streamState("xgroup-createconsumer"));
            call.propagateAs("XGROUP", "CREATECONSUMER", key, name, consumerName);
        }
        consumer.markSeen(now());
        return consumer;
    }

    /** By how much {@link #consumer} would make the data grow. */
    long growthFor(Bytes consumerName) {
        return group.members().containsKey(consumerName) ? 0 : ConsumerGroup.memoryUsageOfMember(consumerName);
    }

    /** Takes entries that are pending off the PEL. */
    void acknowledge(List<StreamId> ids) {
        for (int from = 0; from < ids.size(); from += EffectSize.MAX_ELEMENTS) {
            List<StreamId> batch = ids.subList(from, Math.min(ids.size(), from + EffectSize.MAX_ELEMENTS));
            batch.forEach(group::acknowledge);
            commit();
            call.propagateAs("XACK", key, name, batch);
        }
    }

    /** Reports a change to the group that subscribers do not hear of. */
    void commit() {
        edit.commit(QUIET);
    }

    void moveTo(StreamId lastDelivered, long entriesRead) {
        group.moveTo(lastDelivered, entriesRead);
        commit();
        call.propagateAs("XGROUP", "SETID", key, name, lastDelivered, "ENTRIESREAD", entriesRead);
    }
}
