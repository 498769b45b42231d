package dev.thaw.command.stats;

/** Notices that the heap is about to run out while there is still memory to say so. */
public final class Heap {
    private Heap() {}

    public static boolean isNearlyFull() {
        if (usedShare() < 0.95) {
            return false;
        }
        System.gc();
        return usedShare() > 0.9;
    }

    private static double usedShare() {
        Runtime heap = Runtime.getRuntime();
        return (double) (heap.totalMemory() - heap.freeMemory()) / heap.maxMemory();
    }
}
