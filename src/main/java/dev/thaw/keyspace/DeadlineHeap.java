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

    private final Places places;
    private long[] deadlines = new long[MIN_CAPACITY];
    private int[] handles = new int[MIN_CAPACITY];
    private int size;

    DeadlineHeap(Places places) {
        this.places = places;
    }

    int size() {
        return size;
    }

    long deadlineOf(int handle) {
        int place = places.placeOf(handle);
        return place == NOWHERE ? Deadline.NONE : deadlines[place];
    }

    /** The handle with the earliest deadline, if that has passed. */
    int firstDue(long now) {
        return size > 0 && Deadline.hasPassed(deadlines[0], now) ? handles[0] : HashIndex.ABSENT;
    }

    /** The mean time left, from an even sample. */
    long meanTimeLeft(long now) {
        int samples = Math.min(size, 64);
        double sum = 0;
        for (long i = 0; i < samples; i++) {
            sum += Math.max(0, (double) deadlines[(int) (i * size / samples)] - now);
        }
        return samples == 0 ? 0 : (long) (sum / samples);
    }

    void set(int handle, long deadline) {
        int place = places.placeOf(handle);
        if (deadline != Deadline.NONE) {
            if (place == NOWHERE && size == handles.length) {
                resize(size + size / 2);
            }
            settle(place == NOWHERE ? size++ : place, handle, deadline);
        } else if (place != NOWHERE) {
            places.setPlace(handle, NOWHERE);
            if (place != --size) {
                settle(place, handles[size], deadlines[size]);
            }
            if (size > MIN_CAPACITY && size < handles.length / 4) {
                resize(2 * size);
            }
        }
    }

    /** Fills a gap, first moving it up or down to where the deadline belongs. */
    private void settle(int gap, int handle, long deadline) {
        int place = gap;
        while (place > 0 && deadlines[(place - 1) / WAYS] > deadline) {
            place = move((place - 1) / WAYS, place);
        }
        for (int child = earliestChild(place);
                child != NOWHERE && deadlines[child] < deadline;
                child = earliestChild(place)) {
            place = move(child, place);
        }
        put(place, handle, deadline);
    }

    private int earliestChild(int parent) {
        long first = (long) parent * WAYS + 1;
        int earliest = NOWHERE;
        for (long child = first; child < Math.min(size, first + WAYS); child++) {
            if (earliest == NOWHERE || deadlines[(int) child] < deadlines[earliest]) {
                earliest = (int) child;
            }
        }
        return earliest;
    }

    private int move(int from, int to) {
        put(to, handles[from], deadlines[from]);
        return from;
    }

    private void put(int place, int handle, long deadline) {
        handles[place] = handle;
        deadlines[place] = deadline;
        places.setPlace(handle, place);
    }

    private void resize(int capacity) {
        deadlines = Arrays.copyOf(deadlines, capacity);
        handles = Arrays.copyOf(handles, capacity);
    }
}
