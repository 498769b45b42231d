package dev.thaw.memory;

/** The heap of the running JVM. */
record JvmHeap(boolean isShared) implements Heap {
    @Override
    public long capacity() {
        return Runtime.getRuntime().maxMemory();
    }

    @Override
    public long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    @Override
    public void collect() {
        System.gc();
    }
}
