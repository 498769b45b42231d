package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.Listing;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import java.util.List;
import java.util.function.Consumer;

/** Entries of a stream as replies. */
final class StreamReplies {
    private StreamReplies() {}

    /** An entry with no fields stands for one that is pending but deleted. */
    static void entry(ReplyWriter reply, StreamEntry entry) {
        reply.array(2).bulk(entry.id().toBytes());
        if (entry.fieldsAndValues().isEmpty()) {
            reply.nilArray();
        } else {
            reply.bulks(entry.fieldsAndValues());
        }
    }

    /** With how long the entry has been idle, and how often it was delivered before. */
    static void entry(ReplyWriter reply, StreamEntry entry, long idle, long deliveries) {
        reply.array(4).bulk(entry.id().toBytes()).bulks(entry.fieldsAndValues());
        reply.integer(idle).integer(deliveries);
    }

    static void entries(ReplyWriter reply, Listing<StreamEntry> entries) {
        entries.reply(reply, entry -> entry(reply, entry));
    }

    static void range(
            ReplyWriter reply, StreamValue stream, StreamId from, StreamId to, boolean descending, long limit) {
        entries(reply, Listing.of(found -> stream.forEach(from, to, descending, limit, found)));
    }

    /** What a read gives from one stream. */
    record Answer(Bytes key, Consumer<ReplyWriter> entries) {}

    /** A map in RESP3, but nested pairs in RESP2. */
    static void byKey(ReplyWriter reply, List<Answer> streams) {
        boolean asMap = reply.protocol() == Protocol.RESP3;
        ReplyWriter opened = asMap ? reply.map(streams.size()) : reply.array(streams.size());
        streams.forEach(stream -> stream.entries.accept((asMap ? opened : opened.array(2)).bulk(stream.key)));
    }
}
