package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.ListValue;
import dev.thaw.value.ScoredMember;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamEntry;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Value;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * All that an {@link Entry}'s collection holds, whether in memory or put aside. It comes in the order that it would have
 * in memory. Each method suits only the types that it names.
 */
public final class EntryContents {
    /** Takes a member of a set, whose value is empty, or a field of a hash. */
    public interface MemberVisitor {
        void visit(Bytes member, Bytes value, long deadline);
    }

    /** Gives the deadline that replaces another, or {@link Deadline#NONE}. */
    public interface DeadlineChange<X extends Exception> {
        long apply(long deadline) throws X;
    }

    private final Value start;
    private final @Nullable ListSpill rest;

    EntryContents(Value start, @Nullable ListSpill rest) {
        this.start = start;
        this.rest = rest;
    }

    public long listNodes() {
        long[] nodes = {rest == null ? 0 : rest.pieces()};
        ((ListValue) start).forEachNode(node -> nodes[0]++);
        return nodes[0];
    }

    public void forEachListNode(Consumer<Listpack> action) {
        ((ListValue) start).forEachNode(action);
        forEachPiece(piece -> action.accept(piece.asListNode()));
    }

    /** For a set or a hash. */
    public void forEachMember(MemberVisitor visitor) {
        ExpiringMembers members = (ExpiringMembers) start;
        members.forEach(0, members.size(), (member, value) -> visitor.visit(member, value, members.deadlineOf(member)));
        forEachPiece(piece -> visitor.visit(piece.name(), piece.content(), piece.number()));
    }

    /** For a sorted set, in rank order. */
    public void forEachScored(Consumer<ScoredMember> action) {
        forEachScored(false, action);
    }

    public void forEachScored(boolean descending, Consumer<ScoredMember> action) {
        SortedSetValue set = (SortedSetValue) start;
        if (rest == null) {
            set.forEach(0, set.size(), descending, action);
            return;
        }
        try (PieceSorter sorter =
                new PieceSorter(start.typeName(), descending ? Piece.BY_RANK.reversed() : Piece.BY_RANK)) {
            set.forEach(member -> sorter.add(Piece.scored(member.member(), member.score())));
            rest.forEach(sorter::add);
            sorter.drainTo(piece -> action.accept(new ScoredMember(piece.name(), piece.score())));
        }
    }

    public void forEachStreamEntry(Consumer<StreamEntry> action) {
        ((StreamValue) start).forEach(action);
        forEachPiece(piece -> {
            StreamValue part = new StreamValue();
            part.append(piece.asStreamNode());
            part.forEach(action);
        });
    }

    /** For any type: whether a member has a deadline. */
    public boolean hasDeadlines() {
        return (start instanceof ExpiringMembers members && members.earliestDeadline() != Deadline.NONE)
                || (rest != null && rest.hasDeadlines());
    }

    /** For a set or a hash: the members that have deadlines, earliest first. */
    public void forEachExpiring(ObjLongConsumer<Bytes> action) {
        if (rest == null || !rest.hasDeadlines()) {
            ExpiringMembers members = (ExpiringMembers) start;
            members.expiring().forEach(member -> action.accept(member, members.deadlineOf(member)));
            return;
        }
        try (PieceSorter sorter = new PieceSorter(start.typeName(), Piece.BY_DEADLINE)) {
            forEachMember((member, value, deadline) -> {
                if (deadline != Deadline.NONE) {
                    sorter.add(new Piece(member, Bytes.EMPTY, deadline));
                }
            });
            sorter.drainTo(piece -> action.accept(piece.name(), piece.number()));
        }
    }

    /** For any type: how many members have expired by some time. */
    public long countExpired(long now) {
        long[] expired = {0};
        if (hasDeadlines()) {
            forEachMember((member, value, deadline) -> expired[0] += Deadline.hasPassed(deadline, now) ? 1 : 0);
        }
        return expired[0];
    }

    /** For any type. */
    public void removeExpired(long now) {
        if (start instanceof ExpiringMembers members) {
            members.removeExpired(now, Integer.MAX_VALUE);
            if (rest != null) {
                rest.rewriteDeadlines(deadline -> !Deadline.hasPassed(deadline, now), deadline -> deadline);
            }
        }
    }

    /** For any type: changes the deadline of each member that has one. */
    public <X extends Exception> void changeDeadlines(DeadlineChange<X> change) throws X {
        if (start instanceof ExpiringMembers members) {
            for (Bytes member : List.copyOf(members.expiring())) {
                members.setDeadline(member, change.apply(members.deadlineOf(member)));
            }
            if (rest != null) {
                rest.rewriteDeadlines(deadline -> true, change);
            }
        }
    }

    /** For any type: the value with nothing left aside. */
    public Value inMemory() {
        if (rest == null) {
            return start;
        }
        Value whole = start.copy();
        rest.forEach(piece -> piece.addTo(whole));
        return whole;
    }

    private void forEachPiece(Consumer<Piece> action) {
        if (rest != null) {
            rest.forEach(action);
        }
    }
}
