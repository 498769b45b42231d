package dev.thaw.memory;

import java.lang.ref.WeakReference;
import java.util.function.LongPredicate;

/**
 * The one judge of whether the heap has room. Pekko ends the actor system when any of its threads meets
 * {@link OutOfMemoryError}, so memory is refused while there is still some left.
 *
 * <pre>
 * 0 ..... data ..... 75% .. requests, replies, effects .. 85% .. work that has begun .. 90% .. clients are cut off
 * </pre>
 *
 * A server that has the heap to itself is measured, with a full collection where garbage hides the answer. One that
 * shares it with an application is judged by its own account of what it holds, and never asks for a collection.
 */
public final class HeapGuard {
    /** How much may be allocated on the strength of one look at the heap. */
    public static final int STRIDE = 64 * 1024;

    // Collections that only refine the estimate of the data take at most one part in this many of the server's time.
    private static final int REST_FACTOR = 20;

    private final Heap heap;
    private final long dataLimit;
    private final long workLimit;
    private final long criticalLimit;
    // How far garbage may pass a limit, so that a collection which finds room is followed by a good spell without one.
    private final long garbageAllowance;

    private volatile long accounted;
    private volatile long awaitingRelease;
    // What the last collection found live beyond the server's own account: the JVM, Pekko, and errors of estimate.
    private long overhead;
    private long nextCollection = System.nanoTime();

    public HeapGuard(Heap heap) {
        this.heap = heap;
        this.dataLimit = heap.capacity() / 4 * 3;
        this.workLimit = heap.capacity() / 100 * 85;
        this.criticalLimit = heap.capacity() / 100 * 90;
        this.garbageAllowance = heap.capacity() / 100 * 3;
    }

    public Heap heap() {
        return heap;
    }

    /** Tells the guard how much the server knows that it holds, in data and buffers together. */
    public void account(long bytes) {
        accounted = bytes;
    }

    /** Whether so many more bytes can be allocated for the work in hand. May be asked on any thread. */
    public boolean hasRoomFor(long bytes) {
        return isWithin(workLimit - bytes);
    }

    /**
     * As {@link #hasRoomFor}, for work that cannot be refused without harm. What other work was granted leaves it some.
     */
    public boolean hasRoomToFinish(long bytes) {
        return isWithin(criticalLimit + awaitingRelease - bytes);
    }

    /**
     * Tells the guard that clients have been cut off who held so much. Their sockets keep it until the selector's thread
     * runs again, which is only after the work in hand, so until then {@link #hasRoomToFinish} counts it as free.
     */
    public void expectRelease(long bytes) {
        if (!heap.isShared()) {
            awaitingRelease = Math.min(awaitingRelease + bytes, heap.capacity() / 100 * 5);
        }
    }

    /** Whether what was never asked for, such as replies that clients do not read, is about to fill the heap. */
    public boolean isCritical() {
        boolean isCritical = !isWithin(criticalLimit);
        if (awaitingRelease > 0 && heap.used() <= workLimit) {
            awaitingRelease = 0;
        }
        return isCritical;
    }

    /** How many bytes the stored data may take, as far as is known without a look at the heap. */
    public long dataLimit() {
        return dataLimit - overhead;
    }

    /**
     * Brings {@link #dataLimit} up to date, if data that grew by so much could be near it. Follows {@link #account}.
     */
    public void reviseDataLimit(long growth) {
        if (heap.isShared()) {
            return;
        }
        long used = heap.used();
        long start = System.nanoTime();
        if (used + growth > dataLimit && start - nextCollection >= 0) {
            heap.collect();
            overhead = Math.max(0, heap.used() - accounted);
            nextCollection = start + REST_FACTOR * (System.nanoTime() - start);
        } else {
            overhead = Math.min(overhead, Math.max(0, used - accounted));
        }
    }

    /**
     * A budget for work whose allocations may turn into garbage at any time, such as a script or the decoding of a file.
     * It belongs to one thread at a time, which may be any. Asking it for 0 bytes always looks at the heap.
     */
    public MemoryBudget newBudget() {
        return newBudget(this::hasRoomFor);
    }

    /** As {@link #newBudget()}, with a judge of the caller's choosing. */
    public MemoryBudget newBudget(LongPredicate hasRoom) {
        return new RunningBudget(hasRoom);
    }

    private boolean isWithin(long limit) {
        if (heap.isShared() || limit < 0) {
            return accounted <= limit;
        }
        if (heap.used() <= limit + garbageAllowance) {
            return true;
        }
        heap.collect();
        return heap.used() <= limit;
    }

    private final class RunningBudget implements MemoryBudget {
        private final LongPredicate hasRoom;
        private long sinceLook;
        private long leastUsed = Long.MAX_VALUE;
        private WeakReference<Object> untilCollection = new WeakReference<>(new Object());

        RunningBudget(LongPredicate hasRoom) {
            this.hasRoom = hasRoom;
        }

        @Override
        public void reserve(long bytes) {
            sinceLook += bytes;
            if (bytes == 0 || sinceLook >= STRIDE) {
                sinceLook = 0;
                if (!hasRoom.test(bytes) || (heap.isShared() && isFillingSharedHeap())) {
                    throw NoRoomException.forWork();
                }
            }
        }

        // No account is kept of such work. It is blamed if the application's own collections leave the heap nearly
        // full, and much fuller than it has been while the work went on.
        private boolean isFillingSharedHeap() {
            if (untilCollection.get() != null && leastUsed != Long.MAX_VALUE) {
                return false;
            }
            untilCollection = new WeakReference<>(new Object());
            long used = heap.used();
            leastUsed = Math.min(leastUsed, used);
            return used > workLimit && used - leastUsed > heap.capacity() / 16;
        }
    }
}
