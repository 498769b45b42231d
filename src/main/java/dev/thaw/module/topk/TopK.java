package dev.thaw.module.topk;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.Murmur;
import dev.thaw.module.sketch.Growth;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.StoredForm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A heap of the most frequent items, least count first, and rows of cells that estimate any item's count. A cell is a
 * fingerprint and a count, each of 32 bits and little-endian.
 */
final class TopK extends ModuleValue {
    /** A place in the heap. A saved name is cut at its first zero byte, and {@code length} is that of the whole. */
    record Entry(Bytes name, long count, long fingerprint, long length) {
        static final Entry UNUSED = new Entry(Bytes.EMPTY, 0, 0, 0);

        static Entry of(Bytes name, long count) {
            return new Entry(name, count, Murmur.hash32(name, FINGERPRINT_SEED), name.length());
        }

        boolean isWhole() {
            return equals(of(name, count));
        }
    }

    static final int MAX_DEPTH = 4096;
    static final int ENTRY_OVERHEAD = 144;

    private static final int CELL_SIZE = 8;
    private static final int FINGERPRINT_SEED = 1919;

    final int width;
    final int depth;
    final double decay;
    final List<Entry> heap;
    private final byte[] cellBytes;
    private final ByteBuffer cells;
    private final Set<Bytes> names;
    private final long bytes;

    TopK(long width, long depth, double decay, byte[] cells, List<Entry> heap) {
        require(!heap.isEmpty(), "its k is 0");
        require(decay > 0 && decay <= 1, "its decay is out of range");
        require(depth >= 1 && depth <= MAX_DEPTH, "it does not have 1 to 4,096 rows");
        require(
                width >= 1 && width <= cells.length && cells.length == width * depth * CELL_SIZE,
                "its cells do not fill its rows");
        this.width = (int) width;
        this.depth = (int) depth;
        this.decay = decay;
        this.cells = ByteBuffer.wrap(cells).order(ByteOrder.LITTLE_ENDIAN);
        this.cellBytes = cells;
        this.heap = heap;
        this.names = heap.stream().filter(Entry::isWhole).map(Entry::name).collect(Collectors.toSet());
        this.bytes = cells.length
                + heap.stream()
                        .mapToLong(entry -> ENTRY_OVERHEAD + (long) entry.name().length())
                        .sum();
    }

    /** Makes a sketch of known counts. Where items share a cell, the most frequent has it. */
    static TopK of(int k, int width, int depth, double decay, List<Entry> items, Growth growth) {
        long size = (long) width * depth * CELL_SIZE;
        growth.reserve(0, size + (long) k * ENTRY_OVERHEAD);
        List<Entry> rising =
                items.stream().sorted(Comparator.comparingLong(Entry::count)).toList();
        int kept = Math.min(k, rising.size());
        List<Entry> heap = new ArrayList<>(Collections.nCopies(k - kept, Entry.UNUSED));
        heap.addAll(rising.subList(rising.size() - kept, rising.size()));
        TopK sketch = new TopK(width, depth, decay, new byte[(int) size], heap);
        for (Entry item : rising) {
            for (int row = 0; row < depth; row++) {
                int offset = sketch.offsetOf(item.name(), row);
                sketch.cells.putInt(offset, (int) item.fingerprint()).putInt(offset + Integer.BYTES, (int)
                        item.count());
            }
        }
        return sketch;
    }

    Bytes cells() {
        return Bytes.wrap(cellBytes);
    }

    boolean contains(Bytes item) {
        return names.contains(item);
    }

    long estimate(Bytes item) {
        int fingerprint = (int) Murmur.hash32(item, FINGERPRINT_SEED);
        long greatest = 0;
        for (int row = 0; row < depth; row++) {
            int offset = offsetOf(item, row);
            if (cells.getInt(offset) == fingerprint) {
                greatest = Math.max(greatest, Integer.toUnsignedLong(cells.getInt(offset + Integer.BYTES)));
            }
        }
        return contains(item) && greatest < heap.get(0).count() ? 0 : greatest;
    }

    /** The most frequent first, and equals in the order of the heap. */
    List<Entry> ranking() {
        return heap.stream()
                .filter(entry -> entry.count() > 0)
                .sorted(Comparator.comparingLong(Entry::count).reversed())
                .toList();
    }

    @Override
    public String typeName() {
        return TopKType.INSTANCE.typeName();
    }

    @Override
    protected StoredForm encode() {
        return TopKType.encode(this);
    }

    @Override
    protected long memoryUsageOfContent() {
        return bytes;
    }

    private int offsetOf(Bytes item, int row) {
        return (row * width + (int) (Murmur.hash32(item, row) % width)) * CELL_SIZE;
    }
}
