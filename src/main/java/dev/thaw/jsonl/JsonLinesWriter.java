package dev.thaw.jsonl;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.EntryContents;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.ModuleContents;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes a snapshot as JSON Lines, losing nothing. docs/json-lines.md describes the form. */
public final class JsonLinesWriter {
    private record Expiring(Bytes member, long deadline) {}

    private final JsonGenerator out;
    private final ModuleContents modules;

    public JsonLinesWriter(OutputStream target, ModuleContents modules) throws IOException {
        this.out = JsonOutput.generatorOn(target);
        this.modules = modules;
    }

    public void write(Entry entry) throws IOException {
        out.writeStartObject();
        out.writeNumberField("db", entry.db());
        field("key", entry.key());
        out.writeStringField("type", entry.value().typeName());
        out.writeFieldName("expires_at");
        time(entry.expiresAt());
        if (!entry.idle().isZero()) {
            out.writeNumberField("idle_seconds", entry.idle().toSeconds());
        }
        if (entry.frequency().isPresent()) {
            out.writeNumberField("frequency", entry.frequency().getAsInt());
        }
        out.writeFieldName("value");
        writeValue(entry);
        memberExpiry(entry.contents());
        endLine();
    }

    /** Writes what a line has as its {@code value}. That of an opaque value can only be part of a line. */
    public void writeValue(Entry entry) throws IOException {
        entry.value().accept(new ValueField(entry.contents()));
    }

    /** Writes a line that is not a key: a {@code function}, a {@code script} or {@code module_data}. */
    public void write(String kind, Bytes content) throws IOException {
        out.writeStartObject();
        field(kind, content);
        endLine();
    }

    public void flush() throws IOException {
        out.flush();
    }

    /** Writes the content of a line's {@code value} field, and any field that goes with it. */
    private final class ValueField implements Value.VoidVisitor<IOException> {
        private final EntryContents contents;

        ValueField(EntryContents contents) {
            this.contents = contents;
        }

        @Override
        public void string(StringValue string) throws IOException {
            bytes(string.bytes());
        }

        @Override
        public void list(ListValue list) throws IOException {
            array(
                    (Consumer<Bytes> each) -> contents.forEachListNode(node -> node.forEach(each)),
                    JsonLinesWriter.this::bytes);
        }

        @Override
        public void set(SetValue set) throws IOException {
            JsonLinesWriter.this.<Bytes>array(
                    each -> contents.forEachMember((member, none, deadline) -> each.accept(member)),
                    JsonLinesWriter.this::bytes);
        }

        @Override
        public void hash(HashValue hash) throws IOException {
            hashFields(contents);
        }

        @Override
        public void sortedSet(SortedSetValue set) throws IOException {
            JsonLinesWriter.this.<ScoredMember>array(contents::forEachScored, JsonLinesWriter.this::scoredMember);
        }

        @Override
        public void stream(StreamValue stream) throws IOException {
            streamObject(stream, contents);
        }

        @Override
        public void opaque(OpaqueValue opaque) throws IOException {
            jsonTextOrDump(opaque);
        }
    }

    private void hashFields(EntryContents hash) throws IOException {
        Consumer<Consumer<HashValue.Field>> fields =
                each -> hash.forEachMember((name, value, deadline) -> each.accept(new HashValue.Field(name, value)));
        boolean[] namesAreText = {true};
        hash.forEachMember((name, value, deadline) -> namesAreText[0] &= name.isUtf8());
        if (!namesAreText[0]) {
            array(fields, field -> array(List.of(field.name(), field.value()), this::bytes));
            return;
        }
        out.writeStartObject();
        each(fields, field -> field(field.name().text(), field.value()));
        out.writeEndObject();
    }

    private void memberExpiry(EntryContents members) throws IOException {
        if (members.hasDeadlines()) {
            out.writeFieldName("member_expiry");
            this.<Expiring>array(
                    each -> members.forEachExpiring((member, deadline) -> each.accept(new Expiring(member, deadline))),
                    expiring -> {
                        out.writeStartArray();
                        bytes(expiring.member);
                        time(Deadline.toInstant(expiring.deadline));
                        out.writeEndArray();
                    });
        }
    }

    private void scoredMember(ScoredMember entry) throws IOException {
        out.writeStartArray();
        bytes(entry.member());
        JsonOutput.writeDouble(out, entry.score());
        out.writeEndArray();
    }

    private void streamObject(StreamValue stream, EntryContents entries) throws IOException {
        out.writeStartObject();
        out.writeFieldName("entries");
        this.<StreamEntry>array(entries::forEachStreamEntry, entry -> {
            out.writeStartArray();
            bytes(entry.id().toBytes());
            array(entry.fieldsAndValues(), this::bytes);
            out.writeEndArray();
        });
        field("last_id", stream.lastId().toBytes());
        field("max_deleted_id", stream.history().maxDeletedId().toBytes());
        out.writeNumberField("entries_added", stream.history().entriesAdded());
        out.writeFieldName("groups");
        array(stream.groups().entrySet(), group -> group(group.getKey(), group.getValue()));
        if (!stream.producers().isBlank()) {
            out.writeFieldName("idmp");
            producers(stream.producers());
        }
        out.writeEndObject();
    }

    private void producers(StreamProducers producers) throws IOException {
        out.writeStartObject();
        out.writeNumberField("duration", producers.limits().seconds());
        out.writeNumberField("maxsize", producers.limits().ids());
        out.writeNumberField("added", producers.counters().added());
        out.writeNumberField("duplicates", producers.counters().duplicates());
        out.writeFieldName("producers");
        array(producers.names(), producer -> {
            out.writeStartArray();
            bytes(producer);
            array(
                    producers.messagesOf(producer).entrySet(),
                    message ->
                            array(List.of(message.getKey(), message.getValue().toBytes()), this::bytes));
            out.writeEndArray();
        });
        out.writeEndObject();
    }

    private void group(Bytes name, ConsumerGroup group) throws IOException {
        out.writeStartObject();
        field("name", name);
        field("last_delivered", group.lastDeliveredId().toBytes());
        out.writeNumberField("entries_read", group.entriesRead());
        out.writeFieldName("pending");
        array(group.pending().values(), entry -> {
            out.writeStartArray();
            bytes(entry.id().toBytes());
            if (entry.owner() == null) {
                out.writeNull();
            } else {
                bytes(entry.ownerName());
            }
            out.writeNumber(entry.deliveredAt());
            out.writeNumber(entry.deliveries());
            out.writeEndArray();
        });
        out.writeFieldName("consumers");
        array(group.members().values(), member -> {
            out.writeStartObject();
            field("name", member.name());
            out.writeNumberField("seen_at", member.seenAt());
            out.writeNumberField("active_at", member.activeAt());
            out.writeEndObject();
        });
        out.writeEndObject();
    }

    private void jsonTextOrDump(OpaqueValue value) throws IOException {
        Optional<Bytes> text = JsonModule.textOf(value);
        if (text.isPresent()) {
            bytes(text.get());
        } else {
            out.writeNull();
            field("dump", DumpEncoder.of(value));
            Optional<Bytes> content = modules.contentOf(value, MemoryBudget.UNLIMITED);
            if (content.isPresent()) {
                out.writeFieldName("content");
                out.writeRawValue(content.get().text());
            }
        }
    }

    private void time(Optional<Instant> time) throws IOException {
        if (time.isEmpty()) {
            out.writeNull();
        } else if (Json.looksLikeSeconds(time.get().toEpochMilli())) {
            out.writeString(time.get().toString());
        } else {
            out.writeNumber(time.get().toEpochMilli());
        }
    }

    private void field(String name, Bytes content) throws IOException {
        out.writeFieldName(name);
        bytes(content);
    }

    private void bytes(Bytes content) throws IOException {
        JsonOutput.writeBytes(out, content);
    }

    private void endLine() throws IOException {
        out.writeEndObject();
        out.writeRaw('\n');
    }

    private interface Writing<T> {
        void write(T item) throws IOException;
    }

    private <T> void array(Collection<T> items, Writing<T> writing) throws IOException {
        this.<T>array(items::forEach, writing);
    }

    private <T> void array(Consumer<Consumer<T>> items, Writing<T> writing) throws IOException {
        out.writeStartArray();
        each(items, writing);
        out.writeEndArray();
    }

    private static <T> void each(Consumer<Consumer<T>> items, Writing<T> writing) {
        items.accept(item -> {
            try {
                writing.write(item);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }
}
