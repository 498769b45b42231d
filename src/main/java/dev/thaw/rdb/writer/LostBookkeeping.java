package dev.thaw.rdb.writer;

import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.List;

/** Names what a value keeps beside its data, such as a stream's counters, for which a target server has no place. */
record LostBookkeeping(Target target) implements Value.Visitor<List<String>> {
    @Override
    public List<String> string(StringValue string) {
        return List.of();
    }

    @Override
    public List<String> list(ListValue list) {
        return List.of();
    }

    @Override
    public List<String> set(SetValue set) {
        return roundedDeadlinesOf(set);
    }

    @Override
    public List<String> hash(HashValue hash) {
        return roundedDeadlinesOf(hash);
    }

    @Override
    public List<String> sortedSet(SortedSetValue set) {
        return List.of();
    }

    @Override
    public List<String> stream(StreamValue stream) {
        return target.readsBaseline() ? new StreamLayout(stream, target).leftOut() : List.of();
    }

    @Override
    public List<String> opaque(OpaqueValue opaque) {
        return List.of();
    }

    private List<String> roundedDeadlinesOf(ExpiringMembers members) {
        boolean rounded = target.family() == Target.Family.DRAGONFLY
                && members.expiring().stream().anyMatch(member -> members.deadlineOf(member) % 1000 != 0);
        return rounded ? List.of("fractions of a second in members' expiry") : List.of();
    }
}
