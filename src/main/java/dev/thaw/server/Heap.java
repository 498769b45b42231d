package dev.thaw.server;

/** Notices that a load will not fit while there is still memory to say so. */
final class Heap {
    private Heap() {}

    static boolean isNearlyFull() {
        if (usedShare() < 0.95) {
            return false;
        }
        System.gc();
        return usedShare() > 0.9;
    }

    static String adviceAfterFailingAt(double shareRead) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        long estimate = (long) (megabytes * 1.5 / Math.max(shareRead, 0.01));
        return "The snapshot does not fit in a heap of %d MB, which was full %d%% of the way through; try JAVA_OPTS=-Xmx%dm."
                .formatted(megabytes, Math.round(100 * shareRead), estimate);
    }

    private static double usedShare() {
        Runtime heap = Runtime.getRuntime();
        return (double) (heap.totalMemory() - heap.freeMemory()) / heap.maxMemory();
    }
}
