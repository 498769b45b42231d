package dev.thaw.family.data.stream;

import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.value.StreamId;

/** The options of XCLAIM. A negative number of deliveries leaves the counting to the group. */
record ClaimOptions(long deliveredAt, long deliveries, boolean forces, boolean idsOnly, StreamId lastId) {
    /** A replay keeps a time that lies ahead, since the clock that it was true for is another. */
    static ClaimOptions read(Arguments args, long now, boolean isReplayed) {
        long deliveredAt = now;
        long deliveries = -1;
        boolean forces = false;
        boolean idsOnly = false;
        StreamId lastId = StreamId.MIN;
        while (args.hasNext()) {
            if (args.accept("FORCE")) {
                forces = true;
            } else if (args.accept("JUSTID")) {
                idsOnly = true;
            } else if (args.accept("IDLE", 1)) {
                deliveredAt = now - args.nextLong("Invalid IDLE option argument for XCLAIM");
            } else if (args.accept("TIME", 1)) {
                deliveredAt = args.nextLong("Invalid TIME option argument for XCLAIM");
            } else if (args.accept("RETRYCOUNT", 1)) {
                deliveries = args.nextLong("Invalid RETRYCOUNT option argument for XCLAIM");
            } else if (args.accept("LASTID", 1)) {
                lastId = StreamIds.exact(args.next());
            } else {
                throw CommandException.of(
                        "Unrecognized XCLAIM option '" + args.next().latin1() + "'");
            }
        }
        return new ClaimOptions(
                deliveredAt < 0 || (deliveredAt > now && !isReplayed) ? now : deliveredAt,
                deliveries,
                forces,
                idsOnly,
                lastId);
    }

    /** The delivery count of an entry that is claimed. */
    long deliveriesAfter(long before) {
        return deliveries >= 0 ? deliveries : idsOnly ? before : Deliveries.oneMore(before);
    }
}
