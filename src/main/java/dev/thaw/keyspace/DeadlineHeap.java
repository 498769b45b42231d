package dev.thaw.keyspace;

import dev.thaw.value.Deadline;
import dev.thaw.value.HashIndex;
import java.util.Arrays;

/**
 * The keys that have deadlines, earliest first, so that expiry is exact and needs no sampling. It is a four-way heap:
 * each step of a key up or down costs a write to its cell, and four ways halve the steps.
 */
final class DeadlineHeap {
    static final int NOWHERE = -1;

    /** Remembers where in the heap each handle is. */
    interface Places {
        int placeOf(int handle);

        void setPlace(int handle, int place);
    }

    private static final int WAYS = 4;
    private static final int MIN_CAPACITY = 8;
    private static final int PAGE = 4096;

    private final Places places;
    // The heap lies in pages, so that growing never copies much. Only the first page may be short.
    private long[][] deadlines = {new long[MIN_CAPACITY]};
    private int[][] handles = {new int[MIN_CAPACITY]};
    private int size;

    DeadlineHeap(Places places) {
        this.places = places;
    }

    int size() {
        return size;
    }

    long deadlineOf(int handle) {
        int place = places.placeOf(handle);
        return place == NOWHERE ? Deadline.NONE : deadlineAt(place);
    }

    /** The handle with the earliest deadline, if that has passed. */
    int firstDue(long now) {
        return size > 0 && Deadline.hasPassed(deadlineAt(0), now) ? handleAt(0) : HashIndex.ABSENT;
    }

    /** The mean time to live of the keys, from an evenly spaced sample. */
    long meanTimeLeft(long now) {
        int samples = Math.min(size, 64);
        double sum = 0;
        for (long i = 0; i < samples; i++) {
            sum += Math.max(0, (double) deadlineAt((int) (i * size / samples)) - now);
        }
        return samples == 0 ? 0 : (long) (sum / samples);
    }

    void set(int handle, long deadline) {
        int place = places.placeOf(handle);
        if (deadline != Deadline.NONE) {
            if (place == NOWHERE) {
                makeRoom();
            }
            settle(place == NOWHERE ? size++ : place, handle, deadline);
        } else if (place != NOWHERE) {
            places.setPlace(handle, NOWHERE);
            if (place != --size) {
                settle(place, handleAt(size), deadlineAt(size));
            }
            if (size / PAGE + 2 < handles.length) {
                setPageCount(size / PAGE + 2);
            }
        }
    }

    /**
     * Updates the heap for a key whose cell has been copied to this handle. The copy still records the key's place in
     * the heap.
     */
    void follow(int handle) {
        int place = places.placeOf(handle);
        if (place != NOWHERE) {
            handles[place / PAGE][place % PAGE] = handle;
        }
    }

    /** Puts a key into a gap in the heap, first moving the gap up or down to where the deadline belongs. */
    private void settle(int gap, int handle, long deadline) {
        int place = gap;
        while (place > 0 && deadlineAt((place - 1) / WAYS) > deadline) {
            place = move((place - 1) / WAYS, place);
        }
        for (int child = earliestChild(place);
                child != NOWHERE && deadlineAt(child) < deadline;
                child = earliestChild(place)) {
            place = move(child, place);
        }
        put(place, handle, deadline);
    }

    private int earliestChild(int parent) {
        long first = (long) parent * WAYS + 1;
        int earliest = NOWHERE;
        for (long child = first; child < Math.min(size, first + WAYS); child++) {
            if (earliest == NOWHERE || deadlineAt((int) child) < deadlineAt(earliest)) {
                earliest = (int) child;
            }
        }
        return earliest;
    }

    private int move(int from, int to) {
        put(to, handleAt(from), deadlineAt(from));
        return from;
    }

    private void put(int place, int handle, long deadline) {
        handles[place / PAGE][place % PAGE] = handle;
        deadlines[place / PAGE][place % PAGE] = deadline;
        places.setPlace(handle, place);
    }

    private long deadlineAt(int place) {
        return deadlines[place / PAGE][place % PAGE];
    }

    /** The key at a place in the heap. Place 0 has the earliest deadline. */
    int handleAt(int place) {
        return handles[place / PAGE][place % PAGE];
    }

    private void makeRoom() {
        if (size == handles.length * PAGE) {
            long[] moreDeadlines = new long[PAGE];
            int[] moreHandles = new int[PAGE];
            setPageCount(handles.length + 1);
            deadlines[size / PAGE] = moreDeadlines;
            handles[size / PAGE] = moreHandles;
        } else if (size < PAGE && size == handles[0].length) {
            deadlines[0] = Arrays.copyOf(deadlines[0], 2 * size);
            handles[0] = Arrays.copyOf(handles[0], 2 * size);
        }
    }

    private void setPageCount(int count) {
        deadlines = Arrays.copyOf(deadlines, count);
        handles = Arrays.copyOf(handles, count);
    }
}
