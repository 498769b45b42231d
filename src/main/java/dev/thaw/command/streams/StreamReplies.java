package dev.thaw.command.streams;

import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamEntry;
import java.util.List;

/** Entries of a stream as replies. */
final class StreamReplies {
    private StreamReplies() {}

    static void entry(ReplyWriter reply, StreamEntry entry) {
        reply.array(2).bulk(entry.id().toBytes()).bulks(entry.fieldsAndValues());
    }

    static void entries(ReplyWriter reply, List<StreamEntry> entries) {
        reply.array(entries.size());
        entries.forEach(entry -> entry(reply, entry));
    }
}
