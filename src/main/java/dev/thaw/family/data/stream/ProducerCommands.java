package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Edit;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamProducers.Limits;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.Optional;
import java.util.OptionalLong;

/** What a stream remembers of its idempotent producers. */
public final class ProducerCommands {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XCFGSET", "key [IDMP-DURATION seconds] [IDMP-MAXSIZE count]")
                    .arity(-2)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets for how long, and how many, message ids of producers are remembered.")
                    .handler(ProducerCommands::xcfgset),
            command("XIDMPRECORD", "key pid iid id")
                    .arity(5)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Remembers an entry as a producer's message.")
                    .handler(ProducerCommands::xidmprecord));

    private ProducerCommands() {}

    static Limits limitsOf(Call call, StreamValue stream) {
        return stream.producers()
                .ownLimits()
                .orElseGet(() -> new Limits(
                        call.setting(Directives.STREAM_IDMP_DURATION), call.setting(Directives.STREAM_IDMP_MAXSIZE)));
    }

    /** Gives the server's limits to a stream that has none. Returns whether they are unusual, and so to be propagated. */
    static boolean adoptLimits(Call call, StreamValue stream) {
        if (stream.producers().ownLimits().isPresent()) {
            return false;
        }
        stream.producers().setLimits(limitsOf(call, stream));
        return !stream.producers().limits().equals(Limits.DEFAULT);
    }

    static void propagateLimits(Call call, Bytes key, StreamValue stream) {
        Limits limits = stream.producers().limits();
        call.propagateAs("XCFGSET", key, "IDMP-DURATION", limits.seconds(), "IDMP-MAXSIZE", limits.ids());
    }

    private static void xcfgset(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        Edit<StreamValue> stream = existing(call.db().edit(key, Type.STREAM));
        OptionalLong seconds = OptionalLong.empty();
        OptionalLong ids = OptionalLong.empty();
        while (args.hasNext()) {
            if (args.accept("IDMP-DURATION", 1)) {
                seconds = limit(args, seconds, "IDMP-DURATION", Limits.MAX.seconds(), "seconds");
            } else {
                checkSyntax(args.accept("IDMP-MAXSIZE", 1));
                ids = limit(args, ids, "IDMP-MAXSIZE", Limits.MAX.ids(), "entries");
            }
        }
        check(seconds.isPresent() || ids.isPresent(), "At least one parameter must be specified");
        StreamProducers producers = stream.value().producers();
        Limits before = limitsOf(call, stream.value());
        Limits wanted = new Limits(seconds.orElse(before.seconds()), ids.orElse(before.ids()));
        if (!producers.ownLimits().equals(Optional.of(wanted))) {
            producers.setLimits(wanted);
            stream.commit(GroupEdit.QUIET);
            propagateLimits(call, key, stream.value());
        }
        call.reply().ok();
    }

    private static OptionalLong limit(Arguments args, OptionalLong earlier, String name, long max, String unit) {
        check(earlier.isEmpty(), name + " specified multiple times");
        long limit = args.nextLong();
        check(limit >= 1 && limit <= max, name + " must be between 1 and " + max + " " + unit);
        return OptionalLong.of(limit);
    }

    private static void xidmprecord(Call call) {
        Bytes key = call.args().next();
        Bytes producer = call.args().next();
        Bytes message = call.args().next();
        StreamId id = StreamIds.exact(call.args().next());
        check(producer.length() > 0, "producer ID must be non-empty");
        check(message.length() > 0, "idempotent ID must be non-empty");
        Edit<StreamValue> stream = existing(call.db().edit(key, Type.STREAM));
        checkData(stream.value().get(id).isPresent(), "No such message in stream");
        StreamProducers producers = stream.value().producers();
        // In a replay, the first server may have forgotten the message by its own clock.
        Optional<StreamId> known = call.isTrusted()
                ? Optional.empty()
                : producers.find(producer, message, call.db().now());
        checkData(known.orElse(id).equals(id), "IID already exists for this producer with a different stream ID");
        if (known.isEmpty()) {
            new Idempotence(producer, message).reserve(call, key);
            boolean adopted = adoptLimits(call, stream.value());
            producers.removeExpired(call.db().now());
            producers.remember(producer, message, id);
            stream.commit(GroupEdit.QUIET);
            if (adopted) {
                propagateLimits(call, key, stream.value());
            }
            call.propagateAs(call.args().words());
        }
        call.reply().ok();
    }

    private static Edit<StreamValue> existing(Edit<StreamValue> stream) {
        if (!stream.existed()) {
            throw CommandException.noSuchKey();
        }
        return stream;
    }
}
