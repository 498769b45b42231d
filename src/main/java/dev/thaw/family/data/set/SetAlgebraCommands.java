package dev.thaw.family.data.set;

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
import dev.thaw.memory.MemoryBudget;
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
            listing("SINTER", (sets, budget) -> intersection(sets))
                    .summary("Lists the members that all the sets have."),
            listing("SUNION", (sets, budget) -> union(sets)).summary("Lists the members that any of the sets has."),
            listing("SDIFF", SetAlgebraCommands::difference).summary("Lists the members that only the first set has."),
            storing("SINTERSTORE", (sets, budget) -> intersection(sets)).summary("Stores the intersection of sets."),
            storing("SUNIONSTORE", (sets, budget) -> union(sets)).summary("Stores the union of sets."),
            storing("SDIFFSTORE", SetAlgebraCommands::difference).summary("Stores the difference of sets."),
            command("SINTERCARD", "numkeys key [key ...] [LIMIT limit]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.countedAt(1))
                    .summary("Counts the members that all the sets have.")
                    .handler(SetAlgebraCommands::sintercard));

    // A result shares the bytes of its members with the sets that they come from.
    private static final long BYTES_PER_MEMBER = 40;

    private interface Operation {
        Stream<Bytes> on(List<SetValue> sets, MemoryBudget budget);
    }

    private SetAlgebraCommands() {}

    private static CommandBuilder listing(String name, Operation operation) {
        return command(name, "key [key ...]")
                .flags(READONLY)
                .keys(READ.from(1))
                .handler((db, args, reply) -> SetCommands.members(reply, combine(db, args.rest(), operation)));
    }

    private static CommandBuilder storing(String name, Operation operation) {
        return command(name, "destination key [key ...]")
                .arity(-3)
                .flags(WRITE, DENYOOM)
                .keys(OVERWRITE.at(1), READ.from(2))
                .handler((db, args, reply) -> {
                    Bytes destination = args.next();
                    SetValue result = combine(db, args.rest(), operation);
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
    private static Stream<Bytes> difference(List<SetValue> sets, MemoryBudget budget) {
        SetValue first = sets.get(0);
        List<SetValue> others = sets.subList(1, sets.size());
        boolean gather = (long) first.size() * others.size()
                > 2 * sets.stream().mapToLong(SetValue::size).sum();
        List<SetValue> excluded = gather ? List.of(collect(union(others), budget)) : others;
        return first.members().filter(member -> excluded.stream().noneMatch(set -> set.contains(member)));
    }

    private static List<SetValue> read(Database db, List<Bytes> keys) {
        return keys.stream().map(key -> db.read(key, Type.SET)).toList();
    }

    private static SetValue combine(Database db, List<Bytes> keys, Operation operation) {
        return collect(operation.on(read(db, keys), db.memory()), db.memory());
    }

    private static SetValue collect(Stream<Bytes> members, MemoryBudget budget) {
        SetValue set = new SetValue();
        members.forEach(member -> {
            if (set.add(member)) {
                budget.reserve(BYTES_PER_MEMBER);
            }
        });
        return set;
    }
}
