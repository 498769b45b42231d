package dev.thaw.module.bloom;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.Murmur;
import dev.thaw.module.sketch.Chunks;
import dev.thaw.module.sketch.Growth;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/** A chain of layers, each with half the error rate of the one before. Only the last takes new items. */
final class BloomFilter extends ModuleValue {
    enum Outcome {
        ADDED,
        PRESENT,
        FULL,
        CANNOT_GROW
    }

    /** What a new filter is asked to be. */
    record Settings(long capacity, double errorRate, long expansion, boolean scaling) {
        static final Settings DEFAULT = new Settings(100, 0.01, 2, true);
        static final long MAX_CAPACITY = 1 << 30;
        static final long MAX_EXPANSION = 32_768;

        private static final double MAX_ERROR_RATE = 0.25;

        Settings {
            errorRate = Math.min(errorRate, MAX_ERROR_RATE);
            scaling = scaling && expansion != 0;
        }

        /** The rates of all layers that may come add up to the one asked for. */
        double firstErrorRate() {
            return scaling ? errorRate / 2 : errorRate;
        }
    }

    static final int EXACT_SIZE = 1;
    static final int WIDE_HASH = 4;
    static final int NON_SCALING = 8;

    // Halving takes any error rate to 0 in fewer steps.
    static final int MAX_LAYERS = 1100;

    private static final long MAX_EXPANSION = 1 << 20;
    private static final int NARROW_SEED = 0x9747b28c;
    private static final int LAYER_OVERHEAD = 112;

    private final long options;
    private final long expansion;
    private final List<Layer> layers;
    private long items;
    private long bytes;

    BloomFilter(long options, long expansion, long items, List<Layer> layers) {
        require((options & ~(EXACT_SIZE | WIDE_HASH | NON_SCALING)) == 0, "it has an unknown option");
        require(expansion >= 0 && expansion <= MAX_EXPANSION, "its expansion is out of range");
        require(!layers.isEmpty() && layers.size() <= MAX_LAYERS, "it does not have 1 to 1,100 layers");
        this.options = options;
        this.expansion = expansion;
        this.items = items;
        this.layers = new ArrayList<>(layers);
        this.bytes = layers.stream().mapToLong(layer -> layer.bits.length).sum();
    }

    static BloomFilter create(Settings settings, Growth growth) {
        Shape shape = Shape.of(settings.capacity(), settings.firstErrorRate(), false);
        growth.reserve(0, shape.bytes());
        int options = EXACT_SIZE | WIDE_HASH | (settings.scaling() ? 0 : NON_SCALING);
        return new BloomFilter(options, settings.expansion(), 0, List.of(Layer.empty(shape)));
    }

    long options() {
        return options;
    }

    boolean has(int option) {
        return (options & option) != 0;
    }

    long expansion() {
        return expansion;
    }

    long items() {
        return items;
    }

    long bytes() {
        return bytes;
    }

    List<Layer> layers() {
        return Collections.unmodifiableList(layers);
    }

    Chunks chunks() {
        return new Chunks(layers.stream().map(layer -> layer.bits).toList());
    }

    boolean contains(Bytes item) {
        return contains(probeOf(item));
    }

    /** Stops after the first item that finds the filter full. If growth is refused, nothing has changed. */
    List<Outcome> addAll(List<Bytes> candidates, Growth growth) {
        Deque<Layer> spare = layersFor(candidates, growth);
        List<Outcome> outcomes = new ArrayList<>(candidates.size());
        for (Bytes item : candidates) {
            Outcome outcome = add(probeOf(item), spare);
            outcomes.add(outcome);
            if (outcome == Outcome.FULL) {
                break;
            }
        }
        return outcomes;
    }

    @Override
    public String typeName() {
        return BloomType.INSTANCE.typeName();
    }

    @Override
    protected StoredForm encode() {
        return BloomType.encode(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return bytes + (layers.size() + 1L) * LAYER_OVERHEAD;
    }

    private Outcome add(Layer.Probe probe, Deque<Layer> spare) {
        if (contains(probe)) {
            return Outcome.PRESENT;
        }
        if (last().room() == 0) {
            if (spare.isEmpty()) {
                return has(NON_SCALING) ? Outcome.FULL : Outcome.CANNOT_GROW;
            }
            layers.add(spare.remove());
            bytes += last().bits.length;
        }
        last().add(probe);
        items++;
        return Outcome.ADDED;
    }

    /** Makes the layers that would be needed if none of the items hid another as a false positive. */
    private Deque<Layer> layersFor(List<Bytes> candidates, Growth growth) {
        Deque<Layer> spare = new ArrayDeque<>(0);
        if (candidates.size() <= last().room() || has(NON_SCALING) || expansion == 0) {
            return spare;
        }
        long excess =
                candidates.stream().filter(item -> !contains(item)).distinct().count() - last().room();
        List<Shape> shapes = new ArrayList<>();
        Shape shape = last().shape;
        long added = 0;
        while (excess > 0
                && shape.errorRate() / 2 > 0
                && layers.size() + shapes.size() < MAX_LAYERS
                && added <= Growth.MAX_BYTES) {
            shape = Shape.of(shape.capacity() * expansion, shape.errorRate() / 2, !has(EXACT_SIZE));
            shapes.add(shape);
            added += shape.bytes();
            excess -= shape.capacity();
        }
        if (added > 0) {
            growth.reserve(bytes, added);
        }
        shapes.forEach(next -> spare.add(Layer.empty(next)));
        return spare;
    }

    private boolean contains(Layer.Probe probe) {
        for (int i = layers.size() - 1; i >= 0; i--) {
            if (layers.get(i).contains(probe)) {
                return true;
            }
        }
        return false;
    }

    private Layer.Probe probeOf(Bytes item) {
        if (has(WIDE_HASH)) {
            long start = Murmur.hash64(item, Murmur.MULTIPLIER);
            return new Layer.Probe(start, Murmur.hash64(item, start));
        }
        long start = Murmur.hash32(item, NARROW_SEED);
        return new Layer.Probe(start, Murmur.hash32(item, (int) start));
    }

    private Layer last() {
        return layers.get(layers.size() - 1);
    }
}
