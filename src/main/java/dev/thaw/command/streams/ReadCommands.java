package dev.thaw.command.streams;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.BLOCKING;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.events.BlockedClients;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Reading what is new in streams, alone or as a group. */
public final class ReadCommands {
    private static final String WAIT = "[COUNT count] [BLOCK milliseconds]";
    private static final String STREAMS = " STREAMS key [key ...] id [id ...]";

    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XREAD", WAIT + STREAMS)
                    .arity(-4)
                    .flags(READONLY, BLOCKING)
                    .keys(READ.firstHalfAfter("STREAMS", 1))
                    .summary("Gives the entries after some ids, or waits for them.")
                    .handler(ReadCommands::xread),
            command("XREADGROUP", "GROUP group consumer " + WAIT + " [NOACK]" + STREAMS)
                    .arity(-7)
                    .flags(WRITE, BLOCKING)
                    .keys(READ.firstHalfAfter("STREAMS", 4))
                    .summary("Gives a consumer its group's new entries, or its own pending ones.")
                    .handler(ReadCommands::xreadgroup));

    private static final String IN_XREADGROUP = " in XREADGROUP with GROUP option";

    private ReadCommands() {}

    private static void xread(Call call) {
        ReadOptions options = ReadOptions.read(call.args(), call.db().now(), false);
        List<StreamId> seen = new ArrayList<>();
        for (int i = 0; i < options.keys().size(); i++) {
            seen.add(lastSeen(
                    call.db().read(options.keys().get(i), Type.STREAM),
                    options.ids().get(i)));
        }
        serve(
                call,
                options,
                value -> value.filter(StreamValue.class::isInstance).isPresent(),
                () -> {},
                (key, i) -> {
                    List<StreamEntry> entries = call.db().read(key, Type.STREAM).after(seen.get(i), options.count());
                    return entries.isEmpty() ? Optional.empty() : Optional.of(entries);
                });
    }

    private static StreamId lastSeen(StreamValue stream, Bytes id) {
        check(
                !id.is(">"),
                "The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.");
        if (id.is("+")) {
            return stream.edge(true).flatMap(last -> last.id().previous()).orElse(stream.lastId());
        }
        return id.is("$") ? stream.lastId() : StreamIds.exact(id);
    }

    private static void xreadgroup(Call call) {
        ReadOptions options = ReadOptions.read(call.args(), call.db().now(), true);
        Bytes name = options.groupAndConsumer().get(0);
        Runnable checkAll = () -> {
            for (int i = 0; i < options.keys().size(); i++) {
                Readers.open(call, options.keys().get(i), name, IN_XREADGROUP);
                startOfHistory(options.ids().get(i));
            }
        };
        // Any change wakes it, since losing the stream or the group is an error to report.
        serve(call, options, value -> true, checkAll, (key, i) -> {
            Readers readers = Readers.open(call, key, name, IN_XREADGROUP);
            ConsumerGroup.Member consumer =
                    readers.consumer(options.groupAndConsumer().get(1));
            return startOfHistory(options.ids().get(i))
                    .map(after -> redeliver(readers, consumer, after, options.count()))
                    .or(() -> deliverNew(readers, consumer, options));
        });
    }

    private static Optional<StreamId> startOfHistory(Bytes id) {
        if (id.is("$") || id.is("+")) {
            throw CommandException.of(
                    "The %s ID is meaningless in the context of XREADGROUP: you want to read the history of this consumer by specifying a proper ID, or use the > ID to get new messages. The %<s ID would just return an empty result set."
                            .formatted(id.text()));
        }
        return id.is(">")
                ? Optional.empty()
                : Optional.of(StreamIds.exact(id)).filter(start -> !start.equals(StreamId.MAX));
    }

    private static List<StreamEntry> redeliver(
            Readers readers, ConsumerGroup.Member consumer, StreamId after, long count) {
        List<StreamEntry> entries = new ArrayList<>();
        for (ConsumerGroup.Pending pending : consumer.pending().tailMap(after, false).values().stream()
                .limit(count)
                .toList()) {
            Optional<StreamEntry> entry = readers.stream().get(pending.id());
            if (entry.isPresent()) {
                readers.deliver(
                        new ConsumerGroup.Pending(pending.id(), consumer, readers.now(), pending.deliveries() + 1));
            }
            entries.add(entry.orElse(new StreamEntry(pending.id(), List.of())));
        }
        return entries;
    }

    private static Optional<List<StreamEntry>> deliverNew(
            Readers readers, ConsumerGroup.Member consumer, ReadOptions options) {
        StreamValue stream = readers.stream();
        List<StreamEntry> entries = stream.after(readers.group().lastDeliveredId(), options.count());
        if (entries.isEmpty()) {
            return Optional.empty();
        }
        long read = readers.group().entriesRead();
        StreamId reached = readers.group().lastDeliveredId();
        for (StreamEntry entry : entries) {
            read = stream.entriesReadAfter(read, reached, entry.id());
            reached = entry.id();
            if (!options.noAck()) {
                readers.deliver(new ConsumerGroup.Pending(entry.id(), consumer, readers.now(), 1));
                consumer.markActive(readers.now());
            }
        }
        readers.moveTo(reached, read);
        return Optional.of(entries);
    }

    /** Replies with what the reader finds for each key and its index, or else waits. */
    private static void serve(
            Call call,
            ReadOptions options,
            Predicate<Optional<Value>> wakesOn,
            Runnable check,
            BiFunction<Bytes, Integer, Optional<List<StreamEntry>>> reader) {
        BooleanSupplier attempt = () -> {
            check.run();
            List<Map.Entry<Bytes, List<StreamEntry>>> found = new ArrayList<>();
            for (int i = 0; i < options.keys().size(); i++) {
                Bytes key = options.keys().get(i);
                reader.apply(key, i).ifPresent(entries -> found.add(Map.entry(key, entries)));
            }
            if (!found.isEmpty()) {
                StreamReplies.byKey(call.reply(), found);
            }
            return !found.isEmpty();
        };
        if (options.timeout().isPresent()) {
            call.serveOrBlock(
                    new BlockedClients.Wait(
                            options.keys(), wakesOn, options.timeout().get()),
                    attempt);
        } else if (!attempt.getAsBoolean()) {
            call.reply().nilArray();
        }
    }
}
