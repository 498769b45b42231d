package dev.thaw.command.sortedsets;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Command;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.value.Type;
import java.util.Optional;

/** Stretches of a sorted set. */
public final class RangeCommands {
    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            command("ZRANGE", "key start stop [BYSCORE | BYLEX] [REV] [LIMIT offset count] [WITHSCORES]")
                    .arity(-4)
                    .flags(READONLY)
                    .keys(READ.at(1))
                    .summary("Lists members by rank, score or name.")
                    .handler(listing(Optional.empty())));

    private RangeCommands() {}

    private static Command.DataHandler listing(Optional<RangeQuery.Preset> preset) {
        return (db, args, reply) -> {
            Bytes key = args.next();
            RangeQuery query = RangeQuery.read(args, preset, true);
            ScoreReplies.members(reply, query.runOn(db.read(key, Type.ZSET)), query.withScores());
        };
    }
}
