package dev.thaw.family.data.stream;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.DELETE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.UPDATE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ConsumerGroup;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Type;

/** XGROUP. */
public final class GroupCommands {
    private static final String ENTRIES_READ = " [ENTRIESREAD entries-read]";

    public static final Family FAMILY = Family.of(
            Group.STREAM,
            command("XGROUP")
                    .summary("Manages consumer groups.")
                    .subcommands(
                            command("CREATE", "key group <id | $> [MKSTREAM]" + ENTRIES_READ)
                                    .arity(-5)
                                    .flags(WRITE, DENYOOM)
                                    .keys(INSERT.at(2))
                                    .summary("Makes a group that reads on from an id.")
                                    .handler(GroupCommands::create),
                            command("SETID", "key group <id | $>" + ENTRIES_READ)
                                    .arity(-5)
                                    .flags(WRITE)
                                    .keys(UPDATE.at(2))
                                    .summary("Sets the id from which a group reads on.")
                                    .handler(GroupCommands::setId),
                            command("DESTROY", "key group")
                                    .arity(4)
                                    .flags(WRITE)
                                    .keys(DELETE.at(2))
                                    .summary("Removes a group.")
                                    .handler(GroupCommands::destroy),
                            command("CREATECONSUMER", "key group consumer")
                                    .arity(5)
                                    .flags(WRITE, DENYOOM)
                                    .keys(INSERT.at(2))
                                    .summary("Adds a consumer to a group.")
                                    .handler(GroupCommands::createConsumer),
                            command("DELCONSUMER", "key group consumer")
                                    .arity(5)
                                    .flags(WRITE)
                                    .keys(DELETE.at(2))
                                    .summary("Removes a consumer with its pending entries.")
                                    .handler(GroupCommands::deleteConsumer)));

    private record Options(boolean makesStream, long entriesRead) {
        static Options read(Arguments args, boolean creating) {
            boolean makesStream = false;
            long entriesRead = ConsumerGroup.UNKNOWN;
            while (args.hasNext()) {
                if (creating && args.accept("MKSTREAM")) {
                    makesStream = true;
                } else if (args.accept("ENTRIESREAD", 1)) {
                    entriesRead = args.nextLong();
                    check(entriesRead >= ConsumerGroup.UNKNOWN, "value for ENTRIESREAD must be positive or -1");
                } else {
                    throw args.badSubcommandSyntax();
                }
            }
            return new Options(makesStream, entriesRead);
        }

        /** Redis 8 lets no group have read more entries than were added. */
        long entriesReadOf(Call call, StreamValue stream) {
            return call.followsRedis8() ? Math.min(entriesRead, stream.history().entriesAdded()) : entriesRead;
        }
    }

    private GroupCommands() {}

    private static void create(Call call) {
        Database db = call.db();
        Arguments args = call.args();
        Bytes key = args.next();
        Bytes name = args.next();
        Bytes id = args.next();
        Options options = Options.read(args, true);
        Edit<StreamValue> stream = options.makesStream ? db.edit(key, Type.STREAM) : existing(db, key);
        long entriesRead = options.entriesReadOf(call, stream.value());
        ConsumerGroup group =
                new ConsumerGroup(id.is("$") ? stream.value().lastId() : StreamIds.exact(id), entriesRead);
        if (!stream.value().addGroup(name, group)) {
            throw CommandException.withCode("BUSYGROUP", "Consumer Group name already exists")
                    .causedByData();
        }
        boolean adopted = !stream.existed() && ProducerCommands.adoptLimits(call, stream.value());
        stream.commit(stream.existed() ? KeyEvent.streamState("xgroup-create") : KeyEvent.stream("xgroup-create"));
        if (adopted || entriesRead != options.entriesRead) {
            call.propagateAs("XGROUP", "CREATE", key, name, id, "MKSTREAM", "ENTRIESREAD", entriesRead);
        }
        if (adopted) {
            ProducerCommands.propagateLimits(call, key, stream.value());
        }
        call.reply().ok();
    }

    private static void setId(Call call) {
        Arguments args = call.args();
        Bytes key = args.next();
        Bytes name = args.next();
        Bytes id = args.next();
        Options options = Options.read(args, false);
        Edit<StreamValue> stream = existing(call.db(), key);
        long entriesRead = options.entriesReadOf(call, stream.value());
        GroupEdit.groupOf(stream.value(), key, name)
                .moveTo(id.is("$") ? stream.value().lastId() : StreamIds.orExtreme(id, 0), entriesRead);
        stream.commit(KeyEvent.streamState("xgroup-setid"));
        if (entriesRead != options.entriesRead) {
            call.propagateAs("XGROUP", "SETID", key, name, id, "ENTRIESREAD", entriesRead);
        }
        call.reply().ok();
    }

    private static void destroy(Database db, Arguments args, ReplyWriter reply) {
        Edit<StreamValue> stream = existing(db, args.next());
        boolean existed = stream.value().removeGroup(args.next());
        stream.commitIf(existed, KeyEvent.streamState("xgroup-destroy"));
        reply.flag(existed);
    }

    private static void createConsumer(Call call) {
        GroupEdit groupEdit = open(call);
        Bytes name = call.args().next();
        boolean isNew = !groupEdit.group().members().containsKey(name);
        if (isNew) {
            groupEdit.consumer(name);
        }
        call.reply().flag(isNew);
    }

    private static void deleteConsumer(Call call) {
        GroupEdit groupEdit = open(call);
        ConsumerGroup.Member consumer =
                groupEdit.group().members().get(call.args().next());
        if (consumer != null) {
            groupEdit.group().removeMember(consumer);
            groupEdit.edit().commit(KeyEvent.streamState("xgroup-delconsumer"));
        }
        call.reply().integer(consumer == null ? 0 : consumer.pending().size());
    }

    private static GroupEdit open(Call call) {
        Bytes key = call.args().next();
        Bytes name = call.args().next();
        Edit<StreamValue> stream = existing(call.db(), key);
        return new GroupEdit(call, key, stream, name, GroupEdit.groupOf(stream.value(), key, name));
    }

    private static Edit<StreamValue> existing(Database db, Bytes key) {
        Edit<StreamValue> stream = db.edit(key, Type.STREAM);
        checkData(
                stream.existed(),
                "The XGROUP subcommand requires the key to exist. Note that for CREATE you may want to use the MKSTREAM option to create an empty stream automatically.");
        return stream;
    }
}
