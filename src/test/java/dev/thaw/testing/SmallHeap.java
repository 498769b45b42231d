package dev.thaw.testing;

import dev.thaw.memory.Heap;

/** A heap of any capacity. It is never measured, so a server in it is refused memory at the same point in every run. */
public record SmallHeap(long capacity) implements Heap {
    @Override
    public long used() {
        return 0;
    }

    @Override
    public boolean isShared() {
        return true;
    }

    @Override
    public void collect() {
        throw new AssertionError("A shared heap must not be collected.");
    }
}
