package dev.thaw;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.family.Modules;
import dev.thaw.jsonl.JsonLinesWriter;
import dev.thaw.rdb.Entry;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** One key of a snapshot. Arrays are the caller's own; strings are the bytes read as UTF-8. */
public final class SnapshotEntry {
    private final Entry entry;

    SnapshotEntry(Entry entry) {
        this.entry = entry;
    }

    /** The number of its database. */
    public int db() {
        return entry.db();
    }

    /** Its name as text. */
    public String key() {
        return entry.key().text();
    }

    /** Its name exactly. */
    public byte[] keyBytes() {
        return entry.key().toSharedArray().clone();
    }

    /** As {@code TYPE} names it. */
    public String type() {
        return entry.value().typeName();
    }

    /** When it expires, if it does. */
    public Optional<Instant> expiresAt() {
        return entry.expiresAt();
    }

    /**
     * The value as commands give it: a string alone; the elements of a list or set; a hash's fields, each followed by its
     * value; a sorted set's members, each followed by its score. For other types there is nothing here; see {@link #toJson}.
     */
    public List<byte[]> valueBytes() {
        return parts().stream().map(part -> part.toSharedArray().clone()).toList();
    }

    /** As {@link #valueBytes}, as text. */
    public List<String> value() {
        return parts().stream().map(Bytes::text).toList();
    }

    /** All of it, whatever its type, as one of Thaw's JSON Lines. */
    public String toJson() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            JsonLinesWriter writer = new JsonLinesWriter(line, Modules.CONTENTS);
            writer.write(entry);
            writer.flush();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return line.toString(UTF_8).strip();
    }

    @Override
    public String toString() {
        return type() + " " + entry.key() + " in database " + db();
    }

    private List<Bytes> parts() {
        List<Bytes> parts = new ArrayList<>();
        entry.value().accept(new Parts(entry, parts));
        return parts;
    }

    /** Lists the byte strings of a value. A stream or an opaque value has no such flat form, and gives none. */
    private record Parts(Entry entry, List<Bytes> parts) implements Value.VoidVisitor<RuntimeException> {
        @Override
        public void string(StringValue string) {
            parts.add(string.bytes());
        }

        @Override
        public void list(ListValue list) {
            entry.forEachListNode(node -> node.forEach(parts::add));
        }

        @Override
        public void set(SetValue set) {
            set.forEach(parts::add);
        }

        @Override
        public void hash(HashValue hash) {
            hash.forEach((field, content) -> Collections.addAll(parts, field, content));
        }

        @Override
        public void sortedSet(SortedSetValue set) {
            set.forEach(member -> Collections.addAll(parts, member.member(), Doubles.format(member.score())));
        }

        @Override
        public void stream(StreamValue stream) {}

        @Override
        public void opaque(OpaqueValue opaque) {}
    }
}
