package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A collection whose members may each have a deadline: the fields of a hash, or the members of a set. */
public abstract sealed class ExpiringMembers implements Value permits HashValue, SetValue {
    private @Nullable ExpiryIndex deadlines;
    // Null except in a view that unexpiredAt has made.
    private @Nullable Unexpired unexpired;

    ExpiringMembers() {}

    public abstract int size();

    public abstract boolean contains(Bytes member);

    /** Prefetches these members into the processor's cache, since they are about to be looked up. */
    public abstract void prefetch(int count, IntFunction<Bytes> members);

    /** Visits the members from one index up to another, each with its value, which in a set is empty. */
    public abstract void forEach(int from, int to, BiConsumer<Bytes, Bytes> action);

    /** Removes a member along with its deadline. */
    public final boolean remove(Bytes member) {
        boolean removed = removeMember(member);
        setDeadline(member, Deadline.NONE);
        return removed;
    }

    abstract boolean removeMember(Bytes member);

    @Override
    public final boolean isEmptyCollection() {
        return size() == 0;
    }

    public final long deadlineOf(Bytes member) {
        return deadlines == null || hides(member) ? Deadline.NONE : deadlines.deadlineOf(member);
    }

    /** Sets the deadline of a member that is present, or with {@link Deadline#NONE} clears it. */
    public final void setDeadline(Bytes member, long deadline) {
        if (unexpired != null) {
            throw Unexpired.readOnly();
        }
        if (deadlines == null && deadline != Deadline.NONE) {
            deadlines = new ExpiryIndex();
        }
        if (deadlines != null) {
            deadlines.set(member, deadline);
        }
    }

    @Override
    public final long memoryUsage() {
        return 40 + memoryUsageOfMembers() + (deadlines == null ? 0 : deadlines.memoryUsage());
    }

    abstract long memoryUsageOfMembers();

    /** The members that have deadlines, earliest first. */
    public final List<Bytes> expiring() {
        if (deadlines == null) {
            return List.of();
        }
        List<Bytes> names = deadlines.names();
        return unexpired == null ? names : names.subList(unexpired.hiddenCount(), names.size());
    }

    public final long earliestDeadline() {
        if (unexpired != null) {
            return unexpired.earliestDeadline();
        }
        return deadlines == null ? Deadline.NONE : deadlines.earliestDeadline();
    }

    /** A read-only view without the members whose deadlines have passed, good until this collection next changes. */
    public final ExpiringMembers unexpiredAt(long now) {
        if (deadlines == null) {
            return this;
        }
        Unexpired left = new Unexpired(deadlines, now, size(), this::memberAt);
        ExpiringMembers view = viewOf(left);
        view.deadlines = deadlines;
        view.unexpired = left;
        return view;
    }

    abstract ExpiringMembers viewOf(Unexpired left);

    abstract Bytes memberAt(int index);

    private boolean hides(Bytes member) {
        return unexpired != null && unexpired.hides(member);
    }

    /** Removes up to {@code limit} members whose deadlines have passed, and returns them. */
    public final List<Bytes> removeExpired(long now, int limit) {
        List<Bytes> removed = new ArrayList<>();
        while (deadlines != null && removed.size() < limit) {
            Optional<Bytes> due = deadlines.firstDue(now);
            if (due.isEmpty()) {
                break;
            }
            remove(due.get());
            removed.add(due.get());
        }
        return removed;
    }
}
