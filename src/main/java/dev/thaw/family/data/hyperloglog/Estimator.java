package dev.thaw.family.data.hyperloglog;

/** The number of distinct elements behind some registers, by Otmar Ertl's improved raw estimator, as Redis has it. */
final class Estimator {
    private static final int RANK_BITS = Long.SIZE - HyperLogLog.INDEX_BITS;
    private static final double ALPHA = 0.5 / Math.log(2);

    private Estimator() {}

    static long count(byte[] registers) {
        int[] histogram = new int[64];
        for (byte value : registers) {
            histogram[value]++;
        }
        double m = registers.length;
        double sum = m * tau((m - histogram[RANK_BITS + 1]) / m);
        for (int rank = RANK_BITS; rank >= 1; rank--) {
            sum = (sum + histogram[rank]) / 2;
        }
        return Math.round(ALPHA * m * m / (sum + m * sigma(histogram[0] / m)));
    }

    /** x + the sum over k of x^(2^k) * 2^(k-1), which corrects for empty registers. */
    private static double sigma(double x) {
        if (x == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = x;
        for (double power = x * x, weight = 1; sum + power * weight != sum; power *= power, weight *= 2) {
            sum += power * weight;
        }
        return sum;
    }

    /** (1 - x - the sum over k of (1 - x^(2^-k))^2 * 2^-k) / 3, which corrects for full ones. */
    private static double tau(double x) {
        double sum = 1 - x;
        double root = x;
        for (int k = 1; k <= Long.SIZE; k++) {
            root = Math.sqrt(root);
            sum -= Math.scalb((1 - root) * (1 - root), -k);
        }
        return Math.max(0, sum / 3);
    }
}
