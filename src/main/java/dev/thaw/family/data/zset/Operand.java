package dev.thaw.family.data.zset;

import dev.thaw.bytes.Bytes;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.Value;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A sorted set, or a plain set whose members all score 1, as an input of ZUNION and its kin. */
record Operand(
        int size, Supplier<Stream<ScoredMember>> members, Function<Bytes, OptionalDouble> scores, double weight) {
    static Operand at(Database db, Bytes key) {
        Value value = db.lookupRead(key).orElseGet(SetValue::new);
        if (value instanceof SortedSetValue set) {
            return new Operand(set.size(), () -> set.members(0, set.size(), false), set::scoreOf, 1);
        }
        if (value instanceof SetValue set) {
            return new Operand(
                    set.size(),
                    () -> set.members().map(member -> new ScoredMember(member, 1)),
                    member -> set.contains(member) ? OptionalDouble.of(1) : OptionalDouble.empty(),
                    1);
        }
        throw new WrongTypeException();
    }

    Operand withWeight(double newWeight) {
        return new Operand(size, members, scores, newWeight);
    }

    /** The same members, each with a score of 1. */
    Operand withUnitScores() {
        return new Operand(
                size,
                () -> members.get().map(entry -> new ScoredMember(entry.member(), 1)),
                member -> contains(member) ? OptionalDouble.of(1) : OptionalDouble.empty(),
                weight);
    }

    boolean contains(Bytes member) {
        return scores.apply(member).isPresent();
    }

    double weightedScoreOf(Bytes member) {
        return weight * scores.apply(member).orElseThrow();
    }
}
