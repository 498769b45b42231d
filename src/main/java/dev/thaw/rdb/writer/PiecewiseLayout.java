package dev.thaw.rdb.writer;

import dev.thaw.packed.LegacyContainers;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.EntryContents;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import java.util.Optional;
import java.util.function.Consumer;

/** How a collection that is partly put aside is written without being brought into memory. */
public record PiecewiseLayout(int type, Consumer<RdbOutput> value) {
    /** Empty for what needs a look at the whole value first: a stream, members' deadlines, or scores as text. */
    public static Optional<PiecewiseLayout> of(Entry entry, Target target) {
        EntryContents contents = entry.contents();
        if (entry.value() instanceof ListValue) {
            return counted(
                    RdbType.LIST_QUICKLIST,
                    contents.listNodes(),
                    out -> contents.forEachListNode(node -> out.writeString(LegacyContainers.toZiplist(node))));
        }
        if (entry.value() instanceof SetValue && !contents.hasDeadlines()) {
            return counted(
                    RdbType.SET,
                    entry.elements(),
                    out -> contents.forEachMember((member, none, deadline) -> out.writeString(member)));
        }
        if (entry.value() instanceof HashValue && !contents.hasDeadlines()) {
            return counted(
                    RdbType.HASH,
                    entry.elements(),
                    out -> contents.forEachMember(
                            (field, value, deadline) -> out.writeString(field).writeString(value)));
        }
        if (entry.value() instanceof SortedSetValue && target.version() >= Target.VERSION_OF_REDIS_4) {
            // Highest score first, which Redis loads fastest.
            return counted(
                    RdbType.ZSET_2,
                    entry.elements(),
                    out -> contents.forEachScored(
                            /* descending= */ true,
                            scored -> out.writeString(scored.member())
                                    .writeLong(Double.doubleToLongBits(scored.score()))));
        }
        return Optional.empty();
    }

    private static Optional<PiecewiseLayout> counted(int type, long count, Consumer<RdbOutput> pieces) {
        return Optional.of(new PiecewiseLayout(type, out -> pieces.accept(out.writeLength(count))));
    }
}
