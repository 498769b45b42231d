package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.UPDATE;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.List;
import java.util.Optional;

/** The entries of a stream. */
public final class StreamCommands {
    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command(
                            "XADD",
                            "key [NOMKSTREAM] " + References.SYNTAX + " " + Idempotence.SYNTAX + " [" + Trimming.SYNTAX
                                    + "] <* | id> field value [field value ...]")
                    .arity(-5)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Adds an entry, and may trim the stream.")
                    .handler(StreamCommands::xadd),
            command("XTRIM", "key " + Trimming.SYNTAX + " " + References.SYNTAX)
                    .arity(-4)
                    .flags(WRITE)
                    .keys(DELETE.at(1))
                    .summary("Removes the oldest entries.")
                    .handler(StreamCommands::xtrim),
            command("XDEL", "key id [id ...]")
                    .arity(-3)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes entries.")
                    .handler(StreamCommands::xdel),
            command("XSETID", "key last-id [ENTRIESADDED entries-added] [MAXDELETEDID max-deleted-id]")
                    .arity(-3)
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(UPDATE.at(1))
                    .summary("Sets what a stream remembers of its past.")
                    .handler(StreamCommands::xsetid),
            command("XLEN", "key")
                    .arity(2)
                    .flags(READONLY, FAST)
                    .keys(INSPECT.at(1))
                    .summary("Counts the entries of a stream.")
                    .handler(StreamCommands::xlen),
            command("XRANGE", "key start end [COUNT count]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the entries between two ids.")
                    .handler((db, args, reply) -> range(db, args, reply, false)),
            command("XREVRANGE", "key end start [COUNT count]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the entries between two ids, newest first.")
                    .handler((db, args, reply) -> range(db, args, reply, true)));

    private static final String ID_TOO_SMALL = "The ID specified in XSETID is smaller than ";

    private StreamCommands() {}

    private static void xadd(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        Trimming trimming = new Trimming();
        boolean creates = true;
        Optional<Idempotence> option = Optional.empty();
        NewId wanted = null;
        while (wanted == null && args.hasNext()) {
            Optional<Idempotence> named = Idempotence.accept(args, option.isPresent());
            if (named.isPresent()) {
                option = named;
            } else if (args.accept("NOMKSTREAM")) {
                creates = false;
            } else if (!trimming.accept(args)) {
                wanted = NewId.parse(args.next());
                if (option.isPresent()) {
                    Idempotence.checkId(call, wanted);
                }
            }
        }
        trimming.checkComplete(call, false);
        args.expectPairs();
        check(!requireNonNull(wanted).isZero(), "The ID specified in XADD must be greater than 0-0");
        Edit<StreamValue> stream = call.db().edit(key, Type.STREAM);
        if (!creates && !stream.existed()) {
            call.reply().nil();
            return;
        }
        List<Bytes> content = args.rest();
        Optional<Idempotence> once = option.map(given -> given.withContent(content));
        if (once.isPresent() && once.get().answerDuplicate(call, key, stream, wanted)) {
            return;
        }
        StreamEntry entry =
                new StreamEntry(wanted.after(stream.value().lastId(), call.db().now()), content);
        trimming.reserve(call, key, stream.value(), 1);
        once.ifPresent(given -> given.reserve(call, key));
        append(call, key, stream, entry, once);
        trimming.applyTo(call, key, stream);
        call.reply().bulk(entry.id().toBytes());
    }

    private static void append(
            Call call, Bytes key, Edit<StreamValue> stream, StreamEntry entry, Optional<Idempotence> once) {
        StreamProducers producers = stream.value().producers();
        boolean adopted = (once.isPresent() || !stream.existed()) && ProducerCommands.adoptLimits(call, stream.value());
        stream.value()
                .append(
                        entry,
                        new StreamValue.NodeLimits(
                                call.setting(Directives.STREAM_NODE_MAX_ENTRIES),
                                call.setting(Directives.STREAM_NODE_MAX_BYTES)));
        producers.removeExpired(call.db().now());
        once.ifPresent(given -> producers.remember(given.producer(), given.message(), entry.id()));
        stream.commit(KeyEvent.stream("xadd"));
        call.propagateAs("XADD", key, entry.id(), entry.fieldsAndValues());
        if (adopted) {
            ProducerCommands.propagateLimits(call, key, stream.value());
        }
        // With IDMP on the XADD, a Redis that had not yet forgotten an expired message id would drop the entry.
        once.ifPresent(given -> call.propagateAs("XIDMPRECORD", key, given.producer(), given.message(), entry.id()));
    }

    private static void xtrim(Call call) {
        Bytes key = call.args().next();
        Trimming trimming = new Trimming();
        while (call.args().hasNext()) {
            checkSyntax(trimming.accept(call.args()));
        }
        trimming.checkComplete(call, true);
        Edit<StreamValue> stream = call.db().edit(key, Type.STREAM);
        trimming.reserve(call, key, stream.value(), 0);
        call.reply().integer(trimming.applyTo(call, key, stream));
    }

    private static void xdel(Database db, Arguments args, ReplyWriter reply) {
        Edit<StreamValue> stream = db.edit(args.next(), Type.STREAM);
        long deleted = stream.existed()
                ? StreamIds.allExact(args.rest()).stream()
                        .filter(stream.value()::delete)
                        .count()
                : 0;
        stream.commitIf(deleted > 0, KeyEvent.stream("xdel"));
        reply.integer(deleted);
    }

    private static void xsetid(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        StreamId id = StreamIds.exact(args.next());
        long added = -1;
        StreamId maxDeleted = StreamId.MIN;
        while (args.hasNext()) {
            if (args.accept("ENTRIESADDED")) {
                added = args.nextLong();
                check(added >= 0, "entries_added must be positive");
            } else {
                checkSyntax(args.accept("MAXDELETEDID"));
                maxDeleted = StreamIds.exact(args.next());
                check(!maxDeleted.isAfter(id), ID_TOO_SMALL + "the provided max_deleted_entry_id");
            }
        }
        Edit<StreamValue> edit = db.edit(key, Type.STREAM);
        if (!edit.existed()) {
            throw CommandException.noSuchKey();
        }
        StreamValue stream = edit.value();
        StreamValue.History before = stream.history();
        checkData(!before.maxDeletedId().isAfter(id), ID_TOO_SMALL + "current max_deleted_entry_id");
        checkData(stream.firstAfter(id).isEmpty(), ID_TOO_SMALL + "the target stream top item");
        checkData(
                added < 0 || added >= stream.size(),
                "The entries_added specified in XSETID is smaller than the target stream length");
        stream.setHistory(new StreamValue.History(
                id,
                maxDeleted.equals(StreamId.MIN) ? before.maxDeletedId() : maxDeleted,
                added < 0 ? before.entriesAdded() : added));
        edit.commit(KeyEvent.streamState("xsetid"));
        reply.ok();
    }

    private static void xlen(Database db, Arguments args, ReplyWriter reply) {
        reply.integer(db.read(args.next(), Type.STREAM).size());
    }

    private static void range(Database db, Arguments args, ReplyWriter reply, boolean descending) {
        Bytes key = args.next();
        List<Bytes> ends = args.next(2);
        StreamId start = StreamIds.start(ends.get(descending ? 1 : 0));
        StreamId end = StreamIds.end(ends.get(descending ? 0 : 1));
        long count = Long.MAX_VALUE;
        while (args.accept("COUNT")) {
            count = args.nextLong();
        }
        args.expectEnd();
        Optional<StreamValue> stream = db.lookupRead(key, Type.STREAM);
        if (stream.isPresent() && count <= 0) {
            reply.nilArray();
        } else {
            StreamReplies.range(reply, stream.orElseGet(StreamValue::new), start, end, descending, count);
        }
    }
}
