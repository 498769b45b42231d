package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.DragonflyDialect;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.RedisVersions;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;

/** The RDB layouts of hashes and sets. Each family of servers has its own way to say when their members expire. */
final class MemberLayouts {
    static final int VERSION_WITH_FIELD_DEADLINES = RedisVersions.firstWith(RdbType.HASH_METADATA);
    static final int VERSION_WITH_SET_DEADLINES = RedisVersions.firstWith(RdbType.SET_METADATA);

    private static final int BASELINE = Header.BASELINE.version();

    /** Writes what goes before or after a member. */
    private interface Stamp {
        Stamp NONE = (out, member) -> {};

        void write(RdbOutput out, Bytes member);
    }

    private final ExpiringMembers members;
    private final boolean isHash;

    MemberLayouts(ExpiringMembers members) {
        this.members = members;
        this.isHash = members instanceof HashValue;
    }

    ValueLayout layoutFor(Target target) {
        if (members.earliestDeadline() == Deadline.NONE || !target.holdsDeadlinesOf(members)) {
            return plain();
        }
        return switch (target.family()) {
            case THAW ->
                !isHash
                        ? withFields(this::writeThawField)
                        : Header.of(target.version()).valkey() ? valkey(target) : redis();
            case REDIS -> redis();
            case VALKEY -> valkey(target);
            case DRAGONFLY ->
                stamped(
                        isHash ? RdbType.DRAGONFLY_HASH_WITH_EXPIRY : RdbType.DRAGONFLY_SET_WITH_EXPIRY,
                        BASELINE,
                        (out, member) ->
                                out.writeString(Bytes.of(DragonflyDialect.secondsOf(members.deadlineOf(member)))));
            case KEYDB -> withFields(this::writeKeyDbFields);
        };
    }

    private ValueLayout plain() {
        return ValueLayout.counted(
                isHash ? RdbType.HASH : RdbType.SET,
                members.size(),
                ValueLayout.MEMBERS_PER_STEP,
                slices(Stamp.NONE, Stamp.NONE),
                out -> {});
    }

    private ValueLayout redis() {
        long earliest = members.earliestDeadline();
        Stamp before = (out, member) -> out.writeLength(
                members.deadlineOf(member) == Deadline.NONE ? 0 : members.deadlineOf(member) - earliest + 1);
        return new ValueLayout(
                isHash ? RdbType.HASH_METADATA : RdbType.SET_METADATA,
                isHash ? VERSION_WITH_FIELD_DEADLINES : VERSION_WITH_SET_DEADLINES,
                out -> out.writeLong(earliest).writeLength(members.size()),
                members.size(),
                ValueLayout.MEMBERS_PER_STEP,
                slices(before, Stamp.NONE),
                out -> {});
    }

    private ValueLayout valkey(Target target) {
        return stamped(
                RdbType.VALKEY_HASH_WITH_EXPIRY,
                target.version(),
                (out, member) -> out.writeLong(members.deadlineOf(member)));
    }

    private ValueLayout stamped(int type, int version, Stamp after) {
        return new ValueLayout(
                type,
                version,
                out -> out.writeLength(members.size()),
                members.size(),
                ValueLayout.MEMBERS_PER_STEP,
                slices(Stamp.NONE, after),
                out -> {});
    }

    private ValueLayout.Slice slices(Stamp before, Stamp after) {
        return (out, from, to) -> members.forEach(from, to, (member, value) -> {
            before.write(out, member);
            out.writeString(member);
            if (isHash) {
                out.writeString(value);
            }
            after.write(out, member);
        });
    }

    /** The pieces are the members twice over: once for the plain value, then for the aux fields of those that expire. */
    private ValueLayout withFields(Stamp field) {
        ValueLayout plain = plain();
        int size = members.size();
        ValueLayout.Slice twice = (out, from, to) -> {
            if (from < size) {
                plain.slice().write(out, from, Math.min(to, size));
            }
            if (to > size) {
                members.forEach(Math.max(0, from - size), to - size, (member, value) -> {
                    if (members.deadlineOf(member) != Deadline.NONE) {
                        field.write(out, member);
                    }
                });
            }
        };
        return new ValueLayout(
                plain.type(), plain.version(), plain.head(), 2 * size, plain.step(), twice, plain.tail());
    }

    private void writeThawField(RdbOutput out, Bytes member) {
        ValueLayout.writeField(
                out,
                ThawFields.MEMBER_EXPIRY,
                field -> field.writeString(member).writeLong(members.deadlineOf(member)));
    }

    private void writeKeyDbFields(RdbOutput out, Bytes member) {
        ValueLayout.writeField(out, "keydb-subexpire-key", member);
        ValueLayout.writeField(out, "keydb-subexpire-when", Bytes.of(members.deadlineOf(member)));
    }
}
