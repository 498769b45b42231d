package dev.thaw.command.hashes;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;

/** The fields of a hash. */
public final class HashCommands {
    public static final Family FAMILY = Family.of(
            Group.HASH,
            command("HGET", "key field")
                    .arity(3)
                    .flags(READONLY, FAST)
                    .keys(READ.at(1))
                    .summary("Gives the value of a field.")
                    .handler(HashCommands::hget),
            command("HGETALL", "key")
                    .arity(2)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists the fields of a hash with their values.")
                    .handler(HashCommands::hgetall));

    private HashCommands() {}

    private static void hget(Database db, Arguments args, ReplyWriter reply) {
        reply.bulkOrNil(db.read(args.next(), Type.HASH).get(args.next()));
    }

    private static void hgetall(Database db, Arguments args, ReplyWriter reply) {
        HashValue hash = db.read(args.next(), Type.HASH);
        reply.map(hash.size());
        hash.forEach((field, value) -> reply.bulk(field).bulk(value));
    }
}
