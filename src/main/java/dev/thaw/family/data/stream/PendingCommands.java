package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.Listing;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.ConsumerGroup.Member;
import dev.thaw.value.ConsumerGroup.Pending;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;

/** The entries that a group has delivered and that await acknowledgement. */
public final class PendingCommands {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XACK", "key group id [id ...]")
                    .arity(-4)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Marks entries as dealt with.")
                    .handler(PendingCommands::xack),
            command("XPENDING", "key group [[IDLE min-idle-time] start end count [consumer]]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Sums up or lists a group's pending entries.")
                    .handler(PendingCommands::xpending),
            command(
                            "XCLAIM",
                            "key group consumer min-idle-time id [id ...] [IDLE ms] [TIME unix-time-milliseconds] [RETRYCOUNT count] [FORCE] [JUSTID] [LASTID lastid]")
                    .arity(-6)
                    .flags(WRITE, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Hands pending entries to another consumer.")
                    .handler(PendingCommands::xclaim),
            command("XAUTOCLAIM", "key group consumer min-idle-time start [COUNT count] [JUSTID]")
                    .arity(-6)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Finds idle pending entries and hands them to a consumer.")
                    .handler(PendingCommands::xautoclaim));

    private static final int DEFAULT_CLAIMS = 100;
    private static final int LOOKS_PER_CLAIM = 10;

    private PendingCommands() {}

    private static void xack(Database db, Arguments args, ReplyWriter reply) {
        Edit<StreamValue> stream = db.edit(args.next(), Type.STREAM);
        ConsumerGroup group = stream.value().groups().get(args.next());
        long count = group == null
                ? 0
                : StreamIds.allExact(args.rest()).stream()
                        .filter(group::acknowledge)
                        .count();
        stream.commitIf(count > 0, KeyEvent.streamState(""));
        reply.integer(count);
    }

    private static void xpending(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        Bytes name = args.next();
        Supplier<ConsumerGroup> lookUp = () -> GroupEdit.groupOf(db.read(key, Type.STREAM), key, name, "");
        if (!args.hasNext()) {
            summarise(lookUp.get(), reply);
            return;
        }
        checkSyntax(args.remaining() >= 3 && args.remaining() <= 6);
        long minIdle = args.accept("IDLE") ? args.nextLong() : 0;
        List<Bytes> ends = args.next(2);
        long count = Math.max(0, args.nextLong());
        StreamId start = StreamIds.start(ends.get(0));
        StreamId end = StreamIds.end(ends.get(1));
        ConsumerGroup group = lookUp.get();
        Optional<NavigableMap<StreamId, Pending>> pending = args.hasNext()
                ? Optional.ofNullable(group.members().get(args.next())).map(Member::pending)
                : Optional.of(group.pending());
        Collection<Pending> span = start.isAfter(end) || pending.isEmpty()
                ? List.of()
                : pending.get().subMap(start, true, end, true).values();
        idleIn(span, minIdle, db.now(), count)
                .reply(
                        reply,
                        entry -> reply.array(4)
                                .bulk(entry.id().toBytes())
                                .bulk(entry.ownerName())
                                .integer(entry.owner() == null ? ConsumerGroup.UNKNOWN : entry.idleAt(db.now()))
                                .integer(entry.deliveries()));
    }

    // Uses an iterator, because a java.util.stream over part of a TreeMap first walks all of it for its size.
    private static Listing<Pending> idleIn(Collection<Pending> span, long minIdle, long now, long count) {
        return Listing.of(found -> {
            long left = count;
            for (Iterator<Pending> entries = span.iterator(); left > 0 && entries.hasNext(); ) {
                Pending entry = entries.next();
                if (entry.owner() == null || entry.idleAt(now) >= minIdle) {
                    found.accept(entry);
                    left--;
                }
            }
        });
    }

    private static void summarise(ConsumerGroup group, ReplyWriter reply) {
        reply.array(4).integer(group.pending().size());
        if (group.pending().isEmpty()) {
            reply.nil().nil().nilArray();
            return;
        }
        Listing<Member> busy = Listing.of(found -> group.members().values().stream()
                .filter(member -> !member.pending().isEmpty())
                .forEach(found));
        reply.bulk(group.pending().firstKey().toBytes())
                .bulk(group.pending().lastKey().toBytes())
                .array(busy.size());
        busy.forEach(member -> reply.array(2)
                .bulk(member.name())
                .bulk(Bytes.of(member.pending().size())));
    }

    private static void xclaim(Call call) {
        Arguments args = call.args();
        GroupEdit groupEdit = GroupEdit.open(call, args.next(), args.next(), "");
        Bytes consumerName = args.next();
        long minIdle = args.nextLong("Invalid min-idle-time argument for XCLAIM");
        List<StreamId> ids = new ArrayList<>();
        while (args.hasNext() && StreamIds.tryParse(args.peek(), 0).isPresent()) {
            ids.add(StreamIds.exact(args.next()));
        }
        Claims claims = new Claims(
                groupEdit,
                consumerName,
                minIdle,
                ClaimOptions.read(args, groupEdit.now(), call.db().isReplaying()));
        ids.forEach(claims::consider);
        claims.replyClaimed(call.reply());
        claims.apply();
    }

    private static void xautoclaim(Call call) {
        Arguments args = call.args();
        List<Bytes> names = args.next(3);
        long minIdle = args.nextLong("Invalid min-idle-time argument for XAUTOCLAIM");
        StreamId start = StreamIds.start(args.next());
        long count = DEFAULT_CLAIMS;
        boolean idsOnly = false;
        while (args.hasNext()) {
            if (args.accept("COUNT", 1)) {
                count = args.nextLong(1, Long.MAX_VALUE / 16, "COUNT must be > 0");
            } else {
                checkSyntax(args.accept("JUSTID"));
                idsOnly = true;
            }
        }
        GroupEdit groupEdit = GroupEdit.open(call, names.get(0), names.get(1), "");
        ClaimOptions options = new ClaimOptions(groupEdit.now(), -1, false, idsOnly, StreamId.MIN);
        Claims claims = new Claims(groupEdit, names.get(2), minIdle, options);
        Iterator<StreamId> ids =
                groupEdit.group().pending().tailMap(start, true).keySet().iterator();
        for (long looks = count * LOOKS_PER_CLAIM; ids.hasNext() && looks > 0 && claims.size() < count; looks--) {
            claims.consider(ids.next());
        }
        call.reply().array(3).bulk((ids.hasNext() ? ids.next() : StreamId.MIN).toBytes());
        claims.replyClaimed(call.reply());
        claims.replyDeleted(call.reply());
        claims.apply();
    }
}
