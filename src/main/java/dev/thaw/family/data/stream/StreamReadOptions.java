package dev.thaw.family.data.stream;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The arguments of XREAD and XREADGROUP. There is an id for each key, and an idle time only with CLAIM. */
record StreamReadOptions(
        long count,
        Optional<Duration> timeout,
        List<Bytes> groupAndConsumer,
        boolean noAck,
        OptionalLong minIdle,
        List<Bytes> keys,
        List<Bytes> ids) {
    static StreamReadOptions read(Arguments args, long now, boolean asGroup) {
        long count = 0;
        Optional<Duration> timeout = Optional.empty();
        List<Bytes> groupAndConsumer = List.of();
        boolean noAck = false;
        OptionalLong minIdle = OptionalLong.empty();
        while (!args.accept("STREAMS", 1)) {
            if (args.accept("BLOCK", 1)) {
                timeout = Optional.of(Waits.millis(args, now));
            } else if (args.accept("COUNT", 1)) {
                count = args.nextLong();
            } else if (args.accept("CLAIM", 1)) {
                check(asGroup, onlyForGroups("CLAIM"));
                minIdle = OptionalLong.of(args.nextLong("min-idle-time is not an integer or out of range"));
                check(minIdle.getAsLong() >= 0, "min-idle-time must be a positive integer");
            } else if (args.accept("GROUP", 2)) {
                check(asGroup, onlyForGroups("GROUP"));
                groupAndConsumer = args.next(2);
            } else {
                checkSyntax(args.accept("NOACK"));
                check(asGroup, onlyForGroups("NOACK"));
                noAck = true;
            }
        }
        if (args.remaining() % 2 != 0) {
            throw CommandException.of(
                    "Unbalanced '%s' list of streams: for each stream key an ID or '%s' must be specified."
                            .formatted(args.command().name(), asGroup ? ">" : "$"));
        }
        check(!asGroup || !groupAndConsumer.isEmpty(), "Missing GROUP option for XREADGROUP");
        return new StreamReadOptions(
                count > 0 ? count : Long.MAX_VALUE,
                timeout,
                groupAndConsumer,
                noAck,
                minIdle,
                args.next(args.remaining() / 2),
                args.rest());
    }

    private static String onlyForGroups(String option) {
        return "The " + option + " option is only supported by XREADGROUP. You called XREAD instead.";
    }
}
