package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Deleting entries with regard to the groups that refer to them. */
public final class DeleteCommands {
    private static final String IDS = References.SYNTAX + " IDS numids id [id ...]";

    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XDELEX", "key " + IDS)
                    .arity(-5)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Removes entries, with a choice of what happens to those that are pending.")
                    .handler(DeleteCommands::xdelex),
            command("XACKDEL", "key group " + IDS)
                    .arity(-6)
                    .flags(WRITE, FAST)
                    .keys(DELETE.at(1))
                    .summary("Marks entries as dealt with, and removes them.")
                    .handler(DeleteCommands::xackdel));

    private static final int NOT_FOUND = -1;
    private static final int DELETED = 1;
    private static final int STILL_NEEDED = 2;

    private record Options(References references, List<Bytes> ids) {
        static Options read(Arguments args) {
            Optional<References> references = Optional.empty();
            List<Bytes> ids = List.of();
            while (args.hasNext()) {
                if (args.accept("IDS", 1)) {
                    long count = args.nextLong(1, Long.MAX_VALUE, "Number of IDs must be a positive integer");
                    check(count <= args.remaining(), "The `numids` parameter must match the number of arguments");
                    ids = args.next(count);
                } else {
                    checkSyntax(references.isEmpty());
                    references = Optional.of(args.nextOf(References.values()));
                }
            }
            check(!ids.isEmpty(), "IDS option is required");
            return new Options(references.orElse(References.KEEPREF), ids);
        }
    }

    private DeleteCommands() {}

    private static void xdelex(Call call) {
        Bytes key = call.args().next();
        Edit<StreamValue> edit = call.db().edit(key, Type.STREAM);
        Options options = Options.read(call.args());
        if (!edit.existed()) {
            replyNoneFound(call.reply(), options);
            return;
        }
        List<StreamId> ids = StreamIds.allExact(options.ids);
        StreamValue stream = edit.value();
        call.db().memory().reserveWrite(0, options.references.effectBytes(key, stream, ids.size()));
        Set<StreamId> doomed = new LinkedHashSet<>();
        call.reply().array(ids.size());
        for (StreamId id : ids) {
            if (options.references.forbidsDeleting(stream, id)) {
                call.reply().integer(STILL_NEEDED);
            } else {
                call.reply().integer(doomed.add(id) && stream.get(id).isPresent() ? DELETED : NOT_FOUND);
            }
        }
        delete(call, key, edit, options.references, List.copyOf(doomed));
    }

    private static void xackdel(Call call) {
        Bytes key = call.args().next();
        Bytes name = call.args().next();
        Edit<StreamValue> edit = call.db().edit(key, Type.STREAM);
        Options options = Options.read(call.args());
        StreamValue stream = edit.value();
        ConsumerGroup group = stream.groups().get(name);
        if (group == null) {
            replyNoneFound(call.reply(), options);
            return;
        }
        List<StreamId> ids = StreamIds.allExact(options.ids);
        call.db()
                .memory()
                .reserveWrite(
                        0,
                        StreamIds.effectBytes(ids.size(), key, name)
                                + options.references.effectBytes(key, stream, ids.size()));
        Set<StreamId> acknowledged = new LinkedHashSet<>();
        List<StreamId> doomed = new ArrayList<>();
        call.reply().array(ids.size());
        for (StreamId id : ids) {
            if (!group.pending().containsKey(id) || !acknowledged.add(id)) {
                call.reply().integer(NOT_FOUND);
            } else if (options.references.forbidsDeleting(stream, id, group)) {
                call.reply().integer(STILL_NEEDED);
            } else {
                doomed.add(id);
                call.reply().integer(DELETED);
            }
        }
        new GroupEdit(call, key, edit, name, group).acknowledge(List.copyOf(acknowledged));
        delete(call, key, edit, options.references, doomed);
    }

    private static void delete(
            Call call, Bytes key, Edit<StreamValue> edit, References references, List<StreamId> ids) {
        references.drop(call, key, edit, ids);
        List<StreamId> deleted = ids.stream().filter(edit.value()::delete).toList();
        edit.commitIf(!deleted.isEmpty(), KeyEvent.stream("xdel"));
        StreamIds.propagateDeletion(call, key, deleted);
    }

    private static void replyNoneFound(ReplyWriter reply, Options options) {
        reply.array(options.ids.size());
        options.ids.forEach(id -> reply.integer(NOT_FOUND));
    }
}
