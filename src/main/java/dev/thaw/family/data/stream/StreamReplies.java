package dev.thaw.family.data.stream;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.data.support.Listing;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import java.util.List;
import java.util.Map;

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

    static void entries(ReplyWriter reply, Listing<StreamEntry> entries) {
        entries.reply(reply, entry -> entry(reply, entry));
    }

    static void range(
            ReplyWriter reply, StreamValue stream, StreamId from, StreamId to, boolean descending, long limit) {
        entries(reply, Listing.of(found -> stream.forEach(from, to, descending, limit, found)));
    }

    /** A map in RESP3, but nested pairs in RESP2. */
    static void byKey(ReplyWriter reply, List<Map.Entry<Bytes, Listing<StreamEntry>>> streams) {
        boolean asMap = reply.protocol() == Protocol.RESP3;
        ReplyWriter opened = asMap ? reply.map(streams.size()) : reply.array(streams.size());
        streams.forEach(stream -> entries((asMap ? opened : opened.array(2)).bulk(stream.getKey()), stream.getValue()));
    }
}
