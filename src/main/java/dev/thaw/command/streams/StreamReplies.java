package dev.thaw.command.streams;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamEntry;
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

    static void entries(ReplyWriter reply, List<StreamEntry> entries) {
        reply.array(entries.size());
        entries.forEach(entry -> entry(reply, entry));
    }

    /** A map in RESP3, but nested pairs in RESP2. */
    static void byKey(ReplyWriter reply, List<Map.Entry<Bytes, List<StreamEntry>>> streams) {
        boolean asMap = reply.protocol() == Protocol.RESP3;
        ReplyWriter opened = asMap ? reply.map(streams.size()) : reply.array(streams.size());
        streams.forEach(stream -> entries((asMap ? opened : opened.array(2)).bulk(stream.getKey()), stream.getValue()));
    }
}
