package dev.thaw.command.sets;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.SetValue;
import dev.thaw.value.Type;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Several sets combined. */
public final class SetAlgebraCommands {
    public static final Family FAMILY = Family.of(
            Group.SET,
            listing("SINTER", SetAlgebraCommands::intersection).summary("Lists the members that all the sets have."),
            listing("SUNION", SetAlgebraCommands::union).summary("Lists the members that any of the sets has."),
            listing("SDIFF", SetAlgebraCommands::difference).summary("Lists the members that only the first set has."),
            storing("SINTERSTORE", SetAlgebraCommands::intersection).summary("Stores the intersection of sets."),
            storing("SUNIONSTORE", SetAlgebraCommands::union).summary("Stores the union of sets."),
            storing("SDIFFSTORE", SetAlgebraCommands::difference).summary("Stores the difference of sets."),
            command("SINTERCARD", "numkeys key [key ...] [LIMIT limit]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.countedAt(1))
                    .summary("Counts the members that all the sets have.")
                    .handler(SetAlgebraCommands::sintercard));

    private interface Operation {
        Stream<Bytes> on(List<SetValue> sets);
    }

    private SetAlgebraCommands() {}

    private static CommandBuilder listing(String name, Operation operation) {
        return command(name, "key [key ...]")
                .flags(READONLY)
                .keys(READ.from(1))
                .handler((db, args, reply) -> SetCommands.members(reply, collect(operation.on(read(db, args.rest())))));
    }

    private static CommandBuilder storing(String name, Operation operation) {
        return command(name, "destination key [key ...]")
                .arity(-3)
                .flags(WRITE, DENYOOM)
                .keys(OVERWRITE.at(1), READ.from(2))
                .handler((db, args, reply) -> {
                    Bytes destination = args.next();
                    SetValue result = collect(operation.on(read(db, args.rest())));
                    db.putResult(
                            destination, result, KeyEvent.set(args.command().name()));
                    reply.integer(result.size());
                });
    }

    private static void sintercard(Database db, Arguments args, ReplyWriter reply) {
        List<Bytes> keys = args.nextKeys("Number of keys can't be greater than number of args");
        long limit = args.nextLimit();
        reply.integer(intersection(read(db, keys)).limit(limit).count());
    }

    private static Stream<Bytes> intersection(List<SetValue> sets) {
        SetValue smallest = Collections.min(sets, Comparator.comparingInt(SetValue::size));
        return smallest.members()
                .filter(member -> sets.stream().allMatch(set -> set == smallest || set.contains(member)));
    }

    private static Stream<Bytes> union(List<SetValue> sets) {
        return sets.stream().flatMap(SetValue::members);
    }

    // Asking each other set about each member costs their product, and gathering the others costs their sum.
    private static Stream<Bytes> difference(List<SetValue> sets) {
        SetValue first = sets.get(0);
        List<SetValue> others = sets.subList(1, sets.size());
        boolean gather = (long) first.size() * others.size()
                > 2 * sets.stream().mapToLong(SetValue::size).sum();
        List<SetValue> excluded = gather ? List.of(collect(union(others))) : others;
        return first.members().filter(member -> excluded.stream().noneMatch(set -> set.contains(member)));
    }

    private static List<SetValue> read(Database db, List<Bytes> keys) {
        return keys.stream().map(key -> db.read(key, Type.SET)).toList();
    }

    private static SetValue collect(Stream<Bytes> members) {
        SetValue set = new SetValue();
        members.forEach(set::add);
        return set;
    }
}
