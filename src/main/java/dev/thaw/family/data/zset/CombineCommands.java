package dev.thaw.family.data.zset;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.OVERWRITE;
import static dev.thaw.command.KeyUse.READ;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.family.data.support.StoredResult;
import dev.thaw.family.data.support.WorkingList;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Several sorted sets combined. */
public final class CombineCommands {
    private static final String KEYS = "numkeys key [key ...]";
    private static final String WEIGHTED =
            KEYS + " [WEIGHTS weight [weight ...]] [AGGREGATE <SUM | MIN | MAX | COUNT>]";

    public static final Family FAMILY = Family.of(
            Group.SORTED_SET,
            listing("ZUNION", Operation.UNION).summary("Lists the members that any of the sets has."),
            listing("ZINTER", Operation.INTERSECTION).summary("Lists the members that all the sets have."),
            listing("ZDIFF", Operation.DIFFERENCE).summary("Lists the members that only the first set has."),
            storing("ZUNIONSTORE", Operation.UNION).summary("Stores the union of sorted sets."),
            storing("ZINTERSTORE", Operation.INTERSECTION).summary("Stores the intersection of sorted sets."),
            storing("ZDIFFSTORE", Operation.DIFFERENCE).summary("Stores the difference of sorted sets."),
            command("ZINTERCARD", KEYS + " [LIMIT limit]")
                    .arity(-3)
                    .flags(READONLY)
                    .keys(READ.countedAt(1))
                    .summary("Counts the members that all the sets have.")
                    .handler(CombineCommands::zintercard));

    // A ScoredMember and its view of the stored bytes; then an entry of a HashMap with its key and its Double.
    private static final long BYTES_PER_RESULT = 48;
    private static final long BYTES_PER_TOTAL = 96;

    private enum Operation {
        UNION,
        INTERSECTION,
        DIFFERENCE;

        String syntax() {
            return this == DIFFERENCE ? KEYS : WEIGHTED;
        }
    }

    private enum Aggregate {
        SUM,
        MIN,
        MAX,
        /** Adds up the weights of the sets that have a member. */
        COUNT;

        double of(double total, double next) {
            return switch (this) {
                case SUM, COUNT -> zeroIfNaN(total + next);
                case MIN -> next < total ? next : total;
                case MAX -> next > total ? next : total;
            };
        }
    }

    private record Result(List<ScoredMember> members, boolean withScores, Aggregate aggregate) {}

    private CombineCommands() {}

    private static CommandBuilder listing(String name, Operation operation) {
        return command(name, operation.syntax() + " [WITHSCORES]")
                .arity(-3)
                .flags(READONLY)
                .keys(READ.countedAt(1))
                .handler((db, args, reply) -> {
                    Result result = combine(db, args, operation);
                    result.members.forEach(ScoreReplies.open(reply, result.members.size(), result.withScores));
                });
    }

    private static CommandBuilder storing(String name, Operation operation) {
        return command(name, "destination " + operation.syntax())
                .arity(-4)
                .flags(WRITE, DENYOOM)
                .keys(OVERWRITE.at(1), READ.countedAt(2))
                .handler(call -> store(call, operation));
    }

    private static void store(Call call, Operation operation) {
        Bytes destination = call.args().next();
        Result combined = combine(call.db(), call.args(), operation);
        SortedSetValue result =
                SortedSetValue.of(combined.members.stream(), call.db().memory());
        KeyEvent event = KeyEvent.sortedSet(call.command().name());
        if (combined.aggregate == Aggregate.COUNT) {
            StoredResult.putAndRestate(call, destination, result, event);
        } else {
            call.db().putResult(destination, result, event);
        }
        call.reply().integer(result.size());
    }

    private static void zintercard(Database db, Arguments args, ReplyWriter reply) {
        List<Operand> operands = smallestFirst(readOperands(db, args));
        reply.integer(common(operands).limit(args.nextLimit()).count());
    }

    private static List<Operand> readOperands(Database db, Arguments args) {
        long count = args.nextLong();
        check(
                count >= 1,
                "at least 1 input key is needed for '" + args.command().name() + "' command");
        return args.next(count).stream()
                .map(key -> Operand.at(db, key))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static Result combine(Database db, Arguments args, Operation operation) {
        List<Operand> operands = readOperands(db, args);
        Aggregate aggregate = Aggregate.SUM;
        boolean withScores = false;
        while (args.hasNext()) {
            if (operation != Operation.DIFFERENCE && args.accept("WEIGHTS", operands.size())) {
                operands.replaceAll(operand -> operand.withWeight(args.nextDouble("weight value is not a float")));
            } else if (operation != Operation.DIFFERENCE && args.accept("AGGREGATE")) {
                aggregate = args.nextOf(Aggregate.values());
            } else {
                checkSyntax(args.command().has(READONLY) && args.accept("WITHSCORES"));
                withScores = true;
            }
        }
        if (aggregate == Aggregate.COUNT) {
            operands.replaceAll(Operand::withUnitScores);
        }
        Stream<ScoredMember> members = switch (operation) {
            case UNION -> union(smallestFirst(operands), aggregate, db.memory());
            case INTERSECTION -> intersection(smallestFirst(operands), aggregate);
            case DIFFERENCE -> difference(operands, db.memory());
        };
        List<ScoredMember> sorted = WorkingList.of(members, db.memory(), BYTES_PER_RESULT);
        sorted.sort(null);
        return new Result(sorted, withScores, aggregate);
    }

    // Redis adds scores in this order too, which shows in the last digit.
    private static List<Operand> smallestFirst(List<Operand> operands) {
        return operands.stream().sorted(Comparator.comparingInt(Operand::size)).toList();
    }

    private static Stream<ScoredMember> union(List<Operand> operands, Aggregate aggregate, MemoryBudget budget) {
        return totals(operands, aggregate, budget).entrySet().stream()
                .map(total -> new ScoredMember(total.getKey(), total.getValue()));
    }

    private static Map<Bytes, Double> totals(List<Operand> operands, Aggregate aggregate, MemoryBudget budget) {
        Map<Bytes, Double> totals = new HashMap<>();
        for (Operand operand : operands) {
            operand.members().get().forEach(entry -> {
                int known = totals.size();
                totals.merge(entry.member(), zeroIfNaN(entry.score() * operand.weight()), aggregate::of);
                if (totals.size() > known) {
                    budget.reserve(BYTES_PER_TOTAL);
                }
            });
        }
        return totals;
    }

    private static Stream<ScoredMember> intersection(List<Operand> operands, Aggregate aggregate) {
        return common(operands).map(entry -> {
            double total = zeroIfNaN(entry.score() * operands.get(0).weight());
            for (Operand other : operands.subList(1, operands.size())) {
                total = aggregate.of(total, other.weightedScoreOf(entry.member()));
            }
            return new ScoredMember(entry.member(), total);
        });
    }

    private static Stream<ScoredMember> common(List<Operand> operands) {
        return operands.get(0)
                .members()
                .get()
                .filter(entry -> operands.stream().skip(1).allMatch(other -> other.contains(entry.member())));
    }

    // Asking each other set about each member costs their product, and gathering the others costs their sum.
    private static Stream<ScoredMember> difference(List<Operand> operands, MemoryBudget budget) {
        Operand first = operands.get(0);
        List<Operand> others = operands.subList(1, operands.size());
        if ((long) first.size() * others.size()
                > 2 * operands.stream().mapToLong(Operand::size).sum()) {
            Map<Bytes, Double> excluded = totals(others, Aggregate.MIN, budget);
            return first.members().get().filter(entry -> !excluded.containsKey(entry.member()));
        }
        return first.members()
                .get()
                .filter(entry -> others.stream().noneMatch(other -> other.contains(entry.member())));
    }

    private static double zeroIfNaN(double score) {
        return Double.isNaN(score) ? 0 : score;
    }
}
