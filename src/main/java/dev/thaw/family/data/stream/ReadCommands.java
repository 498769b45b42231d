package dev.thaw.family.data.stream;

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
import dev.thaw.command.Wait;
import dev.thaw.family.data.support.Listing;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import dev.thaw.value.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Reading what is new in streams, alone or as a group. */
public final class ReadCommands {
    private static final String WAIT = "[COUNT count] [BLOCK milliseconds]";
    private static final String STREAMS = " STREAMS key [key ...] id [id ...]";

    private static final Map<String, Integer> OPERANDS = Map.of("COUNT", 1, "BLOCK", 1, "GROUP", 2);

    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XREAD", WAIT + STREAMS)
                    .arity(-4)
                    .flags(READONLY, BLOCKING)
                    .keys(READ.firstHalfAfter("STREAMS", 1, OPERANDS))
                    .summary("Gives the entries after some ids, or waits for them.")
                    .handler(ReadCommands::xread),
            command("XREADGROUP", "GROUP group consumer " + WAIT + " [CLAIM min-idle-time] [NOACK]" + STREAMS)
                    .arity(-7)
                    .flags(WRITE, BLOCKING)
                    .keys(READ.firstHalfAfter("STREAMS", 4, OPERANDS))
                    .summary("Gives a consumer its group's new entries, or its own pending ones.")
                    .handler(ReadCommands::xreadgroup));

    private static final String IN_XREADGROUP = " in XREADGROUP with GROUP option";

    private ReadCommands() {}

    private static void xread(Call call) {
        StreamReadOptions options =
                StreamReadOptions.read(call.args(), call.db().now(), false);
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
                () -> tryRead(call, options, seen));
    }

    private static boolean tryRead(Call call, StreamReadOptions options, List<StreamId> seen) {
        List<StreamReplies.Answer> answers = new ArrayList<>();
        for (int i = 0; i < seen.size(); i++) {
            Bytes key = options.keys().get(i);
            StreamValue stream = call.db().read(key, Type.STREAM);
            StreamId after = seen.get(i);
            Listing<StreamEntry> entries = Listing.of(found -> stream.forEachAfter(after, options.count(), found));
            if (entries.size() > 0) {
                call.db().memory().reserve(entries.memoryUsage());
                answers.add(new StreamReplies.Answer(key, reply -> StreamReplies.entries(reply, entries)));
            }
        }
        return replyIfAny(call, answers);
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
        StreamReadOptions options =
                StreamReadOptions.read(call.args(), call.db().now(), true);
        // Any change wakes it, since losing the stream or the group is an error to report.
        serve(call, options, value -> true, () -> tryReadAsGroup(call, options));
    }

    private static boolean tryReadAsGroup(Call call, StreamReadOptions options) {
        List<GroupRead> reads = new ArrayList<>();
        Map<Bytes, GroupRead> latest = new HashMap<>();
        List<StreamReplies.Answer> answers = new ArrayList<>();
        for (int i = 0; i < options.keys().size(); i++) {
            Bytes key = options.keys().get(i);
            GroupEdit groupEdit =
                    GroupEdit.open(call, key, options.groupAndConsumer().get(0), IN_XREADGROUP);
            GroupRead read = new GroupRead(
                    groupEdit, options, startOfHistory(options.ids().get(i)), latest.get(key));
            latest.put(key, read);
            reads.add(read);
            if (read.hasAnswer()) {
                call.db().memory().reserve(read.memoryUsage());
                answers.add(new StreamReplies.Answer(key, read::reply));
            }
        }
        boolean answered = replyIfAny(call, answers);
        long dataBytes = 0;
        long effectBytes = 0;
        for (GroupRead read : reads) {
            dataBytes += read.dataBytes();
            effectBytes += read.effectBytes();
        }
        call.db().memory().reserveWrite(dataBytes, effectBytes);
        reads.forEach(GroupRead::apply);
        return answered;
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

    private static boolean replyIfAny(Call call, List<StreamReplies.Answer> answers) {
        if (!answers.isEmpty()) {
            StreamReplies.byKey(call.reply(), answers);
        }
        return !answers.isEmpty();
    }

    /** Each look for idle entries walks the pending ones, so a long min-idle-time gets fewer. */
    private static Duration claimPeriodOf(StreamReadOptions options) {
        return Duration.ofMillis(options.minIdle().stream()
                .map(idle -> Math.max(50, Math.min(1000, idle / 10)))
                .findAny()
                .orElse(0));
    }

    /** Makes an attempt, and if that finds nothing waits, where the options allow it. */
    private static void serve(
            Call call, StreamReadOptions options, Predicate<Optional<Value>> wakesOn, BooleanSupplier attempt) {
        if (options.timeout().isPresent()) {
            call.serveOrBlock(
                    new Wait(options.keys(), wakesOn, options.timeout().get(), claimPeriodOf(options)), attempt);
        } else if (!attempt.getAsBoolean()) {
            call.reply().nilArray();
        }
    }
}
