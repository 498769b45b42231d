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

    /** Garbage included. */
    public static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static double usedShare() {
        return (double) used() / Runtime.getRuntime().maxMemory();
    }
}
