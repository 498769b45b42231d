package dev.thaw.module.tdigest;

import static dev.thaw.packed.MalformedDataException.require;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A distribution as weighted means in rising order. Along the ranks, a centroid of one value is a step of width 1, a
 * heavier one is a point in the middle of its weight, and straight lines join them. The outer two are at the least and
 * the greatest value, as merging never adds to them. Estimates need at least one centroid.
 */
final class Centroids {
    static final int BYTES_EACH = 3 * Double.BYTES;

    private final double[] means;
    private final double[] weights;

    // The weight before each centroid, and last the whole.
    private final double[] before;

    Centroids(double[] means, double[] weights) {
        this.means = means;
        this.weights = weights;
        this.before = new double[means.length + 1];
        for (int i = 0; i < means.length; i++) {
            require(weights[i] >= 1 && weights[i] <= 0x1p63, "a centroid's weight is out of range");
            before[i + 1] = before[i] + weights[i];
        }
    }

    /** Gathers sorted values, in centroids that are lighter toward both ends. */
    static Centroids of(double[] values, double compression) {
        double total = values.length;
        double scale = compression / (2 * Math.PI * total * StrictMath.log(total));
        double[] means = new double[values.length];
        double[] weights = new double[values.length];
        int count = 0;
        for (int next = 0; next < values.length; count++) {
            int first = next;
            do {
                weights[count]++;
                means[count] += (values[next] - means[count]) / weights[count];
                next++;
            } while (next < values.length
                    && (weights[count] + 1) * scale <= Math.min(spread(first / total), spread((next + 1) / total)));
        }
        return new Centroids(Arrays.copyOf(means, count), Arrays.copyOf(weights, count));
    }

    int size() {
        return means.length;
    }

    double mean(int index) {
        return means[index];
    }

    double weight(int index) {
        return weights[index];
    }

    double totalWeight() {
        return before[size()];
    }

    double valueAt(double fraction) {
        double rank = fraction * totalWeight();
        int right = countWhile(i -> before[i] + weights[i] / 2 <= rank);
        if (right == 0 || right == size()) {
            return means[Math.max(0, right - 1)];
        }
        int left = right - 1;
        double fromLeft = rank - upperEdge(left);
        double toRight = lowerEdge(right) - rank;
        if (fromLeft < 0 || toRight <= 0) {
            return means[fromLeft < 0 ? left : right];
        }
        double blend = (means[left] * toRight + means[right] * fromLeft) / (fromLeft + toRight);
        return Math.max(means[left], Math.min(blend, means[right]));
    }

    /** The share of the weight that is below a value, with half of what is at it. */
    double fractionBelow(double value) {
        int below = countWhile(i -> means[i] < value);
        int upTo = countWhile(i -> means[i] <= value);
        if (below == size() || (below == size() - 1 && upTo == size())) {
            return size() == 1 ? 0.5 : 1 - 0.5 / totalWeight();
        }
        if (upTo > below || below == 0) {
            return (before[below] + before[upTo]) / 2 / totalWeight();
        }
        int left = below - 1;
        double climb = (lowerEdge(below) - upperEdge(left)) * (value - means[left]) / (means[below] - means[left]);
        return (upperEdge(left) + climb) / totalWeight();
    }

    double meanBetween(double lowFraction, double highFraction) {
        double low = Math.floor(totalWeight() * lowFraction);
        double high = Math.ceil(totalWeight() * highFraction);
        double sum = 0;
        double taken = 0;
        for (int i = 0; i < size() && before[i] < high; i++) {
            // For a centroid that spans both cuts this is more than lies between them, as it is in RedisBloom.
            double share = Math.min(high - before[i], Math.max(0, before[i + 1] - Math.max(low, before[i])));
            sum += means[i] * share;
            taken += share;
        }
        return sum / taken;
    }

    private double lowerEdge(int index) {
        return before[index] + (weights[index] == 1 ? 0 : weights[index] / 2);
    }

    private double upperEdge(int index) {
        return before[index] + (weights[index] == 1 ? 1 : weights[index] / 2);
    }

    /** Finds by bisection how many centroids pass a test that holds up to some point. */
    private int countWhile(IntPredicate test) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double spread(double fraction) {
        return fraction * (1 - fraction);
    }
}
