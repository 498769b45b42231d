package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalLong;

/** XINFO. */
public final class StreamInfoCommands {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XINFO")
                    .summary("Describes streams and their groups.")
                    .subcommands(
                            command("STREAM", "key [FULL [COUNT count]]")
                                    .arity(-3)
                                    .flags(READONLY)
                                    .keys(READ.at(2))
                                    .summary("Describes a stream.")
                                    .handler(StreamInfoCommands::stream),
                            command("GROUPS", "key")
                                    .arity(3)
                                    .flags(READONLY)
                                    .keys(READ.at(2))
                                    .summary("Describes the groups of a stream.")
                                    .handler(StreamInfoCommands::groups),
                            command("CONSUMERS", "key group")
                                    .arity(4)
                                    .flags(READONLY)
                                    .keys(READ.at(2))
                                    .summary("Describes the consumers of a group.")
                                    .handler(StreamInfoCommands::consumers)));

    private static final long DEFAULT_COUNT = 10;

    private StreamInfoCommands() {}

    private static void stream(Call call) {
        Arguments args = call.args();
        ReplyWriter reply = call.reply();
        StreamValue stream = existing(call.db(), args.next());
        boolean full = args.accept("FULL");
        long count = full && args.remaining() == 2 && args.accept("COUNT") ? args.nextLong() : DEFAULT_COUNT;
        if (args.hasNext()) {
            throw args.badSubcommandSyntax();
        }
        boolean asRedis8 = call.followsRedis8();
        reply.map((full ? 9 : 10) + (asRedis8 ? 6 : 0));
        reply.bulk("length").integer(stream.size());
        reply.bulk("radix-tree-keys").integer(stream.nodes().size());
        reply.bulk("radix-tree-nodes").integer(stream.nodes().size() + 1L);
        reply.bulk("last-generated-id").bulk(stream.lastId().toBytes());
        reply.bulk("max-deleted-entry-id").bulk(stream.history().maxDeletedId().toBytes());
        reply.bulk("entries-added").integer(stream.history().entriesAdded());
        reply.bulk("recorded-first-entry-id").bulk(stream.firstId().toBytes());
        if (asRedis8) {
            producers(call, stream);
        }
        if (full) {
            long limit = count == 0 ? Long.MAX_VALUE : count < 0 ? DEFAULT_COUNT : count;
            StreamReplies.range(reply.bulk("entries"), stream, StreamId.MIN, StreamId.MAX, false, limit);
            reply.bulk("groups").array(stream.groups().size());
            stream.groups().forEach((name, group) -> fullGroup(call, stream, name, group, limit));
        } else {
            reply.bulk("groups").integer(stream.groups().size());
            entryOrNil(reply.bulk("first-entry"), stream.edge(false));
            entryOrNil(reply.bulk("last-entry"), stream.edge(true));
        }
    }

    private static void groups(Database db, Arguments args, ReplyWriter reply) {
        StreamValue stream = existing(db, args.next());
        reply.array(stream.groups().size());
        stream.groups().forEach((name, group) -> {
            reply.map(6).bulk("name").bulk(name);
            reply.bulk("consumers").integer(group.members().size());
            reply.bulk("pending").integer(group.pending().size());
            progress(reply, stream, group);
        });
    }

    private static void consumers(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        ConsumerGroup group = GroupEdit.groupOf(existing(db, key), key, args.next());
        reply.array(group.members().size());
        for (ConsumerGroup.Member member : group.members().values()) {
            reply.map(4).bulk("name").bulk(member.name());
            reply.bulk("pending").integer(member.pending().size());
            reply.bulk("idle").integer(Math.max(0, db.now() - member.seenAt()));
            reply.bulk("inactive")
                    .integer(member.activeAt() == ConsumerGroup.UNKNOWN ? -1 : db.now() - member.activeAt());
        }
    }

    private static StreamValue existing(Database db, Bytes key) {
        return db.lookupRead(key, Type.STREAM).orElseThrow(CommandException::noSuchKey);
    }

    private static void producers(Call call, StreamValue stream) {
        ReplyWriter reply = call.reply();
        StreamProducers.Limits limits = ProducerCommands.limitsOf(call, stream);
        StreamProducers.Tracked tracked = stream.producers().tracked(call.db().now());
        StreamProducers.Counters counters = stream.producers().counters();
        reply.bulk("idmp-duration").integer(limits.seconds());
        reply.bulk("idmp-maxsize").integer(limits.ids());
        reply.bulk("pids-tracked").integer(tracked.producers());
        reply.bulk("iids-tracked").integer(tracked.ids());
        reply.bulk("iids-added").integer(counters.added());
        reply.bulk("iids-duplicates").integer(counters.duplicates());
    }

    private static void fullGroup(Call call, StreamValue stream, Bytes name, ConsumerGroup group, long limit) {
        ReplyWriter reply = call.reply();
        reply.map(call.followsRedis8() ? 8 : 7).bulk("name").bulk(name);
        progress(reply, stream, group);
        reply.bulk("pel-count").integer(group.pending().size());
        if (call.followsRedis8()) {
            reply.bulk("nacked-count").integer(group.releasedCount());
        }
        pending(reply, group.pending().values(), limit, true);
        reply.bulk("consumers").array(group.members().size());
        for (ConsumerGroup.Member member : group.members().values()) {
            reply.map(5).bulk("name").bulk(member.name());
            reply.bulk("seen-time").integer(member.seenAt());
            reply.bulk("active-time").integer(member.activeAt());
            reply.bulk("pel-count").integer(member.pending().size());
            pending(reply, member.pending().values(), limit, false);
        }
    }

    private static void progress(ReplyWriter reply, StreamValue stream, ConsumerGroup group) {
        reply.bulk("last-delivered-id").bulk(group.lastDeliveredId().toBytes());
        long read = group.entriesRead();
        integerOrNil(
                reply.bulk("entries-read"),
                read == ConsumerGroup.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(read));
        integerOrNil(reply.bulk("lag"), stream.lagOf(group));
    }

    private static void pending(
            ReplyWriter reply, Collection<ConsumerGroup.Pending> entries, long limit, boolean withOwner) {
        reply.bulk("pending").array(Math.min(limit, entries.size()));
        entries.stream().limit(limit).forEach(entry -> {
            reply.array(withOwner ? 4 : 3).bulk(entry.id().toBytes());
            if (withOwner) {
                reply.bulk(entry.ownerName());
            }
            reply.integer(entry.deliveredAt()).integer(entry.deliveries());
        });
    }

    private static void entryOrNil(ReplyWriter reply, Optional<StreamEntry> entry) {
        entry.ifPresentOrElse(found -> StreamReplies.entry(reply, found), reply::nil);
    }

    private static void integerOrNil(ReplyWriter reply, OptionalLong number) {
        number.ifPresentOrElse(reply::integer, reply::nil);
    }
}
