package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import java.util.List;
import java.util.OptionalLong;

/** XNACK, which leaves entries pending with no owner. Redis 7.4 has no such state, so it is propagated as it stands. */
public final class ReleaseCommand {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XNACK", "key group <SILENT | FAIL | FATAL> IDS numids id [id ...] [RETRYCOUNT count] [FORCE]")
                    .arity(-7)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Hands pending entries back, for any consumer to claim at once.")
                    .handler(ReleaseCommand::xnack));

    private enum Mode {
        SILENT,
        FAIL,
        FATAL;

        long deliveriesAfter(long before) {
            return switch (this) {
                case SILENT -> Math.max(0, before - 1);
                case FAIL -> before;
                case FATAL -> Long.MAX_VALUE;
            };
        }
    }

    private record Options(Mode mode, List<StreamId> ids, OptionalLong deliveries, boolean forces) {
        static Options read(Arguments args) {
            Mode mode = args.accept(Mode.values())
                    .orElseThrow(() -> CommandException.of("mode must be SILENT, FAIL, or FATAL"));
            List<Bytes> ids = List.of();
            OptionalLong deliveries = OptionalLong.empty();
            boolean forces = false;
            while (args.hasNext()) {
                if (args.accept("IDS", 1)) {
                    long count = args.nextLong(1, Integer.MAX_VALUE, "numids must be a positive integer");
                    check(count <= args.remaining(), "number of IDs doesn't match numids");
                    ids = args.next(count);
                } else if (args.accept("RETRYCOUNT", 1)) {
                    deliveries = OptionalLong.of(args.nextLong());
                    check(deliveries.getAsLong() >= 0, "Invalid RETRYCOUNT value, must be >= 0");
                } else if (args.accept("FORCE")) {
                    forces = true;
                } else {
                    throw CommandException.of(
                            "Unrecognized XNACK option '" + args.next().latin1() + "'");
                }
            }
            check(!ids.isEmpty(), "syntax error, expected IDS keyword");
            return new Options(mode, StreamIds.allExact(ids), deliveries, forces);
        }
    }

    private ReleaseCommand() {}

    private static void xnack(Call call) {
        GroupEdit groupEdit =
                GroupEdit.open(call, call.args().next(), call.args().next(), "");
        Options options = Options.read(call.args());
        ConsumerGroup group = groupEdit.group();
        List<StreamId> released = options.ids.stream()
                .filter(id -> group.pending().containsKey(id)
                        || (options.forces && groupEdit.stream().get(id).isPresent()))
                .toList();
        call.db().memory().reserveWrite(options.forces ? ConsumerGroup.PENDING_BYTES * released.size() : 0, 0);
        for (StreamId id : released) {
            ConsumerGroup.Pending before = group.pending().get(id);
            long deliveries =
                    options.deliveries.orElse(options.mode.deliveriesAfter(before == null ? 0 : before.deliveries()));
            group.assign(new ConsumerGroup.Pending(id, null, 0, deliveries));
        }
        if (!released.isEmpty()) {
            groupEdit.commit();
        }
        call.reply().integer(released.size());
    }
}
