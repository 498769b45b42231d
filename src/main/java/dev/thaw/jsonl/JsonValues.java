package dev.thaw.jsonl;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.ValueBuilder;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.Deadline;
import dev.thaw.value.ModuleContents;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the value that a JSON line describes. */
final class JsonValues {
    private static final StreamValue.NodeLimits NODE_LIMITS = new StreamValue.NodeLimits(100, 4096);
    private static final Pattern STREAM_ID = Pattern.compile("(\\d+)-(\\d+)");

    private JsonValues() {}

    static void read(Json line, ValueBuilder sink, ModuleContents modules, MemoryBudget budget) {
        if (!line.get("dump").isNull() || !line.get("content").isNull()) {
            sink.whole(new ModuleLine(line, modules, budget).value());
            return;
        }
        Json value = line.require("value");
        String implied = value.isBytes() ? "string" : value.isArray() ? "list" : "hash";
        String type = line.get("type").isNull() ? implied : line.get("type").text();
        switch (type) {
            case "string" -> sink.whole(new StringValue(value.bytes()));
            case "list" -> {
                sink.begin(Type.LIST);
                value.items().forEach(element -> sink.listElement(element.bytes()));
            }
            case "set" -> {
                sink.begin(Type.SET);
                value.items().forEach(member -> sink.setMember(member.bytes(), Deadline.NONE));
            }
            case "hash" -> {
                sink.begin(Type.HASH);
                value.pairs(3)
                        .forEach(field -> sink.hashField(
                                field.get(0).bytes(),
                                field.get(1).bytes(),
                                field.size() > 2 ? memberDeadline(field.get(2)) : Deadline.NONE));
            }
            case "zset" -> {
                sink.begin(Type.ZSET);
                value.pairs(2)
                        .forEach(pair -> sink.scoredMember(
                                pair.get(0).bytes(), pair.get(1).score()));
            }
            case "stream" -> readStream(value, sink);
            default -> sink.whole(new ModuleLine(line, modules, budget).value());
        }
    }

    static void readMemberExpiry(Json expiries, ValueBuilder sink) {
        for (List<Json> pair : expiries.pairs(2)) {
            Bytes member = pair.get(0).bytes();
            require(sink.hasMember(member), "member_expiry names what is not in the hash or set");
            sink.memberDeadline(member, memberDeadline(pair.get(1)));
        }
    }

    private static long memberDeadline(Json time) {
        require(time.instant() >= 0 && time.instant() <= Deadline.MAX_FOR_MEMBER, "a member's expiry is out of range");
        return time.instant();
    }

    private static void readStream(Json value, ValueBuilder sink) {
        value.allowOnly(Set.of("entries", "last_id", "max_deleted_id", "entries_added", "groups", "idmp"));
        StreamValue stream = new StreamValue();
        for (List<Json> entry : value.get("entries").pairs(2)) {
            Json fields = entry.get(1);
            List<Bytes> words = (fields.isObject()
                            ? fields.pairs(2).stream().flatMap(List::stream)
                            : fields.items().stream())
                    .map(Json::bytes)
                    .toList();
            StreamId id = idOr(StreamId.MIN, entry.get(0));
            require(id.isAfter(stream.lastId()), "the ids of a stream are out of order");
            require(!words.isEmpty() && words.size() % 2 == 0, "a stream entry lacks a field or a value");
            stream.append(new StreamEntry(id, words), NODE_LIMITS);
        }
        sink.whole(stream);
        sink.streamHistory(new StreamValue.History(
                idOr(stream.lastId(), value.get("last_id")),
                idOr(StreamId.MIN, value.get("max_deleted_id")),
                value.get("entries_added").numberOr(stream.size(), Long.MAX_VALUE)));
        for (Json group : value.get("groups").items()) {
            sink.streamGroup(
                    group.require("name").bytes(),
                    groupOf(group),
                    !group.get("entries_read").isNull());
        }
        if (!value.get("idmp").isNull()) {
            readProducers(value.get("idmp"), sink);
        }
    }

    private static void readProducers(Json fields, ValueBuilder sink) {
        fields.allowOnly(Set.of("duration", "maxsize", "added", "duplicates", "producers"));
        sink.producerLimits(new StreamProducers.Limits(
                fields.get("duration").numberOr(StreamProducers.Limits.DEFAULT.seconds(), Long.MAX_VALUE),
                fields.get("maxsize").numberOr(StreamProducers.Limits.DEFAULT.ids(), Long.MAX_VALUE)));
        long listed = 0;
        for (List<Json> producer : fields.get("producers").pairs(2)) {
            for (List<Json> message : producer.get(1).pairs(2)) {
                require(!message.get(1).isNull(), "a producer's message lacks the id of its entry");
                sink.producerMessage(
                        producer.get(0).bytes(), message.get(0).bytes(), idOr(StreamId.MIN, message.get(1)));
                listed++;
            }
        }
        sink.producerCounters(new StreamProducers.Counters(
                fields.get("added").numberOr(listed, Long.MAX_VALUE),
                fields.get("duplicates").numberOr(0, Long.MAX_VALUE)));
    }

    private static ConsumerGroup groupOf(Json fields) {
        fields.allowOnly(Set.of("name", "last_delivered", "entries_read", "pending", "consumers"));
        Json read = fields.get("entries_read");
        ConsumerGroup group = new ConsumerGroup(
                idOr(StreamId.MIN, fields.get("last_delivered")),
                read.isNull() ? ConsumerGroup.UNKNOWN : read.number());
        for (Json consumer : fields.get("consumers").items()) {
            Json details = consumer.isBytes() ? new Json(Map.of("name", consumer)) : consumer;
            details.allowOnly(Set.of("name", "seen_at", "active_at"));
            Bytes name = details.require("name").bytes();
            require(!group.members().containsKey(name), "a stream group lists a consumer twice");
            long seenAt =
                    details.get("seen_at").isNull() ? 0 : details.get("seen_at").number();
            group.addMember(
                    name,
                    seenAt,
                    details.get("active_at").isNull()
                            ? seenAt
                            : details.get("active_at").number());
        }
        for (Json pending : fields.get("pending").items()) {
            List<Json> parts = pending.items(4, 4);
            ConsumerGroup.Member owner = parts.get(1).isNull()
                    ? null
                    : group.members().get(parts.get(1).bytes());
            require(
                    owner != null || parts.get(1).isNull(),
                    "a pending stream entry names a consumer that is not listed");
            StreamId id = idOr(StreamId.MIN, parts.get(0));
            require(!group.pending().containsKey(id), "a stream group lists a pending entry twice");
            group.assign(new ConsumerGroup.Pending(
                    id, owner, parts.get(2).number(), parts.get(3).number()));
        }
        return group;
    }

    private static StreamId idOr(StreamId otherwise, Json id) {
        if (id.isNull()) {
            return otherwise;
        }
        Matcher parts = STREAM_ID.matcher(id.text());
        try {
            require(parts.matches(), "a stream id is not like 1700000000000-0");
            return new StreamId(Long.parseUnsignedLong(parts.group(1)), Long.parseUnsignedLong(parts.group(2)));
        } catch (NumberFormatException tooLarge) {
            throw new MalformedDataException("a stream id is out of range");
        }
    }
}
