package dev.thaw.rdb.writer;

import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.Optional;

/** Names the data in a value that a target server cannot hold, if there is any. */
record LostData(Target target) implements Value.Visitor<Optional<String>> {
    @Override
    public Optional<String> string(StringValue string) {
        return Optional.empty();
    }

    @Override
    public Optional<String> list(ListValue list) {
        return Optional.empty();
    }

    @Override
    public Optional<String> set(SetValue set) {
        return lossIf(losesDeadlinesOf(set), "the expiry of set members");
    }

    @Override
    public Optional<String> hash(HashValue hash) {
        return lossIf(losesDeadlinesOf(hash), "the expiry of hash fields");
    }

    @Override
    public Optional<String> sortedSet(SortedSetValue set) {
        return Optional.empty();
    }

    @Override
    public Optional<String> stream(StreamValue stream) {
        if (!target.readsBaseline()) {
            return Optional.of("streams");
        }
        return lossIf(
                new StreamLayout(stream, target).losesReleasedEntries(),
                "pending stream entries that no consumer holds");
    }

    @Override
    public Optional<String> opaque(OpaqueValue opaque) {
        return lossIf(target.formOf(opaque).isEmpty(), "values of type " + opaque.typeName());
    }

    private boolean losesDeadlinesOf(ExpiringMembers members) {
        return members.earliestDeadline() != Deadline.NONE && !target.holdsDeadlinesOf(members);
    }

    private static Optional<String> lossIf(boolean isLost, String what) {
        return isLost ? Optional.of(what) : Optional.empty();
    }
}
