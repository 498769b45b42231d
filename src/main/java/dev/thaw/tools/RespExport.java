package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.module.json.JsonType;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.EntryContents;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.writer.DumpEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The commands that rebuild a snapshot's data, for {@code redis-cli --pipe}. Each key replaces any of its name. */
final class RespExport implements EntrySink {
    private static final int MAX_ELEMENTS = 1000;
    private static final int MAX_BYTES = 1 << 20;
    private static final Target NEWEST_WITH_COMMANDS = Target.named("redis-7.4").orElseThrow();

    private final OutputStream out;
    private final Consumer<String> notices;
    private final boolean allowsLoss;
    private final Losses losses = new Losses("RESP");
    private final RespWriter encoded = new RespWriter();
    private int db = -1;

    // The command that is being filled with elements.
    private final List<Bytes> batch = new ArrayList<>();
    private int batchElements;
    private long batchBytes;

    RespExport(OutputStream out, Consumer<String> notices, boolean allowsLoss) {
        this.out = out;
        this.notices = notices;
        this.allowsLoss = allowsLoss;
    }

    @Override
    public void key(Entry entry) throws ToolException {
        if (entry.value() instanceof SetValue && entry.contents().hasDeadlines()) {
            losses.data(ThawFields.HIDDEN_MEMBER_EXPIRY, entry);
        } else if (!(entry.value() instanceof OpaqueValue)) {
            NEWEST_WITH_COMMANDS.lossIn(entry.value()).ifPresent(kind -> losses.data(kind, entry));
        }
        if (!allowsLoss) {
            losses.requireNone("the export stops here, and --allow-loss would go on without that");
        }
        if (entry.db() != db) {
            db = entry.db();
            send("SELECT", db);
        }
        if (!(entry.value() instanceof StringValue)) {
            send("DEL", entry.key());
        }
        entry.value().accept(new Commands(entry));
        endBatch();
        entry.expiresAt().ifPresent(time -> send("PEXPIREAT", entry.key(), time.toEpochMilli()));
    }

    @Override
    public void library(Bytes source) {
        send("FUNCTION", "LOAD", "REPLACE", source);
    }

    @Override
    public void script(Bytes source) {
        send("SCRIPT", "LOAD", source);
    }

    @Override
    public void moduleData(ModuleAux data) {
        losses.bookkeeping("the data of the module " + data.module() + " that belongs to no key");
    }

    @Override
    public void finish() {
        flush();
        losses.report(notices);
    }

    private void sendString(Bytes key, Bytes content) {
        for (long from = 0; from == 0 || from < content.length(); from += MAX_BYTES) {
            send(from == 0 ? "SET" : "APPEND", key, content.slice((int) from, (int)
                    Math.min(content.length(), from + MAX_BYTES)));
        }
    }

    /** Sends the commands that build one key's value. */
    private final class Commands implements Value.VoidVisitor<RuntimeException> {
        private final Entry entry;
        private final Bytes key;

        Commands(Entry entry) {
            this.entry = entry;
            this.key = entry.key();
        }

        @Override
        public void string(StringValue string) {
            sendString(key, string.bytes());
        }

        @Override
        public void list(ListValue list) {
            entry.contents().forEachListNode(node -> node.forEach(element -> add("RPUSH", key, element)));
        }

        @Override
        public void set(SetValue set) {
            entry.contents().forEachMember((member, none, deadline) -> add("SADD", key, member));
        }

        @Override
        public void hash(HashValue hash) {
            entry.contents().forEachMember((field, content, deadline) -> add("HSET", key, field, content));
            endBatch();
            entry.contents()
                    .forEachExpiring((field, deadline) -> send("HPEXPIREAT", key, deadline, "FIELDS", 1, field));
        }

        @Override
        public void sortedSet(SortedSetValue set) {
            entry.contents().forEachScored(member -> add("ZADD", key, Doubles.format(member.score()), member.member()));
        }

        @Override
        public void stream(StreamValue stream) {
            sendStream(key, stream, entry.contents(), entry.elements());
        }

        @Override
        public void opaque(OpaqueValue opaque) {
            send(
                    "RESTORE",
                    key,
                    0,
                    DumpEncoder.of(JsonType.INSTANCE
                            .textOf(opaque)
                            .<Value>map(JsonModule::valueOf)
                            .orElse(opaque)));
        }
    }

    /**
     * Rebuilds a stream. An entry can be claimed, or recorded for a producer, only while it exists, so those that are
     * gone are added and removed again.
     */
    private void sendStream(Bytes key, StreamValue stream, EntryContents entries, long size) {
        StreamProducers producers = stream.producers();
        Set<StreamId> ghosts = Stream.concat(
                        stream.groups().values().stream().flatMap(group -> group.pending().keySet().stream()),
                        producers.names().stream().flatMap(name -> producers.messagesOf(name).values().stream()))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!ghosts.isEmpty()) {
            entries.forEachStreamEntry(entry -> ghosts.remove(entry.id()));
        }
        Queue<StreamId> unsent = new ArrayDeque<>(ghosts);
        send("XGROUP", "CREATE", key, "-", 0, "MKSTREAM");
        send("XGROUP", "DESTROY", key, "-");
        entries.forEachStreamEntry(entry -> {
            while (!unsent.isEmpty() && entry.id().isAfter(unsent.element())) {
                send("XADD", key, unsent.remove(), "", "");
            }
            send("XADD", key, entry.id(), entry.fieldsAndValues());
        });
        unsent.forEach(id -> send("XADD", key, id, "", ""));
        stream.groups().forEach((name, group) -> sendGroup(key, name, group));
        if (!producers.isBlank()) {
            sendProducers(key, producers);
        }
        // XDEL raises the greatest deleted id, which XSETID cannot take back to 0-0.
        Map<Boolean, List<StreamId>> byTrimmed = ghosts.stream()
                .collect(Collectors.partitioningBy(
                        id -> size == 0 || stream.firstId().isAfter(id)));
        byTrimmed.getOrDefault(false, List.of()).forEach(id -> send("XDEL", key, id));
        if (!byTrimmed.getOrDefault(true, List.of()).isEmpty()) {
            send("XTRIM", key, "MAXLEN", size);
        }
        StreamValue.History history = stream.history();
        send(
                "XSETID",
                key,
                history.lastId(),
                "ENTRIESADDED",
                Math.max(history.entriesAdded(), size),
                "MAXDELETEDID",
                history.maxDeletedId());
    }

    private void sendProducers(Bytes key, StreamProducers producers) {
        StreamProducers.Limits limits = producers.limits();
        send("XCFGSET", key, "IDMP-DURATION", limits.seconds(), "IDMP-MAXSIZE", limits.ids());
        long recorded = 0;
        for (Bytes name : producers.names()) {
            producers.messagesOf(name).forEach((message, id) -> send("XIDMPRECORD", key, name, message, id));
            recorded += producers.messagesOf(name).size();
        }
        if (!producers.counters().equals(new StreamProducers.Counters(recorded, 0))) {
            losses.bookkeeping("streams' counts of idempotent messages added and repeated");
        }
    }

    private void sendGroup(Bytes key, Bytes name, ConsumerGroup group) {
        send("XGROUP", "CREATE", key, name, group.lastDeliveredId(), "ENTRIESREAD", group.entriesRead());
        for (ConsumerGroup.Member member : group.members().values()) {
            losses.bookkeeping("the times at which stream consumers were last seen");
            send("XGROUP", "CREATECONSUMER", key, name, member.name());
            member.pending()
                    .values()
                    .forEach(entry -> send(
                            "XCLAIM",
                            key,
                            name,
                            member.name(),
                            0,
                            entry.id(),
                            "TIME",
                            entry.deliveredAt(),
                            "RETRYCOUNT",
                            entry.deliveries(),
                            "FORCE",
                            "JUSTID"));
        }
    }

    private void add(String command, Bytes key, Bytes... element) {
        if (batch.isEmpty()) {
            Collections.addAll(batch, Bytes.of(command), key);
        }
        for (Bytes part : element) {
            batch.add(part);
            batchBytes += part.length();
        }
        if (++batchElements == MAX_ELEMENTS || batchBytes >= MAX_BYTES) {
            endBatch();
        }
    }

    private void endBatch() {
        if (!batch.isEmpty()) {
            send(batch);
        }
        batch.clear();
        batchElements = 0;
        batchBytes = 0;
    }

    private void send(Object... parts) {
        encoded.bulks(Request.wordsOf(parts));
        if (encoded.size() > 8192) {
            flush();
        }
    }

    private void flush() {
        encoded.drainTo(bytes -> {
            try {
                out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }
}
