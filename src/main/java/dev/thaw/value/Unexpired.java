package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A view of the members of a hash or set that have not expired at some time, for a replica, which may not delete the
 * others. Nothing is copied, so it is good only until the collection next changes.
 */
final class Unexpired {
    private final ExpiryIndex deadlines;
    private final long now;
    private final int total;
    private final int size;
    private final IntFunction<Bytes> memberAt;
    private int[] vacant = {};
    private int[] standIns = {};

    Unexpired(ExpiryIndex deadlines, long now, int total, IntFunction<Bytes> memberAt) {
        this.deadlines = deadlines;
        this.now = now;
        this.total = total;
        this.size = total - deadlines.countDue(now);
        this.memberAt = memberAt;
    }

    /** The exception for an attempt to change a collection through this view. */
    static UnsupportedOperationException readOnly() {
        return new UnsupportedOperationException("A view of unexpired members cannot be changed.");
    }

    int size() {
        return size;
    }

    int hiddenCount() {
        return total - size;
    }

    boolean hides(Bytes member) {
        return Deadline.hasPassed(deadlines.deadlineOf(member), now);
    }

    long earliestDeadline() {
        return deadlines.earliestDeadlineFrom(now);
    }

    /**
     * Turns an index below {@link #size()} into one of the whole collection. A member that is left keeps its own, so a
     * random pick walks the collection only as often as it lands on one that has expired.
     */
    int positionOf(int index) {
        if (!hidesPosition(index)) {
            return index;
        }
        if (vacant.length == 0) {
            // As many members are left beyond the first size() positions as have expired within them.
            standIns = IntStream.range(size, total)
                    .filter(at -> !hidesPosition(at))
                    .toArray();
            vacant = IntStream.range(0, size).filter(this::hidesPosition).toArray();
        }
        return standIns[Arrays.binarySearch(vacant, index)];
    }

    private boolean hidesPosition(int position) {
        return hides(memberAt.apply(position));
    }
}
