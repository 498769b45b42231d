package dev.thaw.module.tdigest;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;

/**
 * A t-digest as it is saved. RedisBloom merges before saving, except a lone value: that has no centroid, counts as
 * unmerged, and survives as the minimum and maximum.
 */
final class Digest extends ModuleValue {
    /** All that is saved besides the centroids. */
    record Summary(
            double compression,
            double min,
            double max,
            long capacity,
            long unmergedNodes,
            long compressions,
            double unmergedWeight) {
        Summary {
            require(compression > 0 && compression <= Integer.MAX_VALUE, "its compression is out of range");
            require(capacity >= 0 && capacity <= Integer.MAX_VALUE, "its capacity is out of range");
            require(
                    unmergedNodes >= 0 && unmergedWeight >= 0 && unmergedWeight <= 0x1p63,
                    "its unmerged values are out of range");
        }
    }

    private static final int OVERHEAD = 192;

    final Summary summary;
    final Centroids centroids;

    Digest(Summary summary, Centroids centroids) {
        require(centroids.size() <= summary.capacity(), "it has more centroids than its capacity");
        this.summary = summary;
        this.centroids = centroids;
    }

    long observations() {
        return (long) (centroids.totalWeight() + summary.unmergedWeight());
    }

    double min() {
        return observations() == 0 ? Double.NaN : summary.min();
    }

    double max() {
        return observations() == 0 ? Double.NaN : summary.max();
    }

    double quantile(double fraction) {
        return centroids.size() == 0 ? Double.NaN : centroids.valueAt(fraction);
    }

    double cdf(double value) {
        if (centroids.size() == 0) {
            return Double.NaN;
        }
        if (value < summary.min() || value > summary.max()) {
            return value < summary.min() ? 0 : 1;
        }
        return centroids.fractionBelow(value);
    }

    /** Is -2 for an empty digest, and -1 for a value that comes before all others in the order asked for. */
    long rank(double value, boolean descending) {
        long count = observations();
        if (count == 0) {
            return -2;
        }
        if (value < summary.min() || value > summary.max()) {
            boolean comesFirst = descending ? value > summary.max() : value < summary.min();
            return comesFirst ? -1 : count;
        }
        double below = (centroids.size() == 0 ? 0.5 : cdf(value)) * (double) count;
        return descending ? count - Math.round(below) : -Math.round(-below);
    }

    double valueOfRank(long rank, boolean descending) {
        long count = observations();
        if (count == 0 || rank == 0) {
            return descending ? max() : min();
        }
        if (rank >= count) {
            return descending ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return quantile((double) (descending ? count - 1 - rank : rank) / (double) count);
    }

    @Override
    public String typeName() {
        return DigestType.INSTANCE.typeName();
    }

    @Override
    protected StoredForm encode() {
        return DigestType.encode(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return OVERHEAD + (long) Centroids.BYTES_EACH * centroids.size();
    }
}
