package dev.thaw.module.bloom;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.sketch.Growth;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;

/**
 * The first chunk of BF.SCANDUMP, which has all but the bits. Numbers are little-endian, of these sizes:
 *
 * <pre>
 * items (8) | layers (4) | options (4) | expansion (4), and then for each layer
 * bytes (8) | bits (8) | items (8) | error rate (8) | bits per item (8) | hashes (4) | capacity (8) | exponent (1)
 * </pre>
 */
final class DumpHeader {
    private static final int HEAD_SIZE = 20;
    private static final int LAYER_SIZE = 53;

    private record Outline(Shape shape, long bytes, long items) {}

    private DumpHeader() {}

    static Bytes of(BloomFilter filter) {
        ByteBuffer out = ByteBuffer.allocate(
                        HEAD_SIZE + LAYER_SIZE * filter.layers().size())
                .order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(filter.items())
                .putInt(filter.layers().size())
                .putInt((int) filter.options())
                .putInt((int) filter.expansion());
        for (Layer layer : filter.layers()) {
            Shape shape = layer.shape;
            out.putLong(layer.bits.length).putLong(shape.bitCount()).putLong(layer.items());
            out.putDouble(shape.errorRate()).putDouble(shape.bitsPerItem());
            out.putInt((int) shape.hashes()).putLong(shape.capacity()).put((byte) shape.exponent());
        }
        return Bytes.wrap(out.array());
    }

    /** Makes the filter with no bit set. Throws {@link MalformedDataException} if the header is not sound. */
    static BloomFilter toFilter(Bytes header, Growth growth) {
        require(header.length() >= HEAD_SIZE, "the header is too short");
        ByteBuffer in = header.asBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long items = in.getLong();
        long layerCount = in.getInt();
        int options = in.getInt();
        int expansion = in.getInt();
        require(
                layerCount <= BloomFilter.MAX_LAYERS && in.remaining() == layerCount * LAYER_SIZE,
                "the header has the wrong size");
        List<Outline> outlines =
                Stream.generate(() -> readOutline(in)).limit(layerCount).toList();
        require(outlines.stream().mapToLong(Outline::items).sum() == items, "the counts of items disagree");
        growth.reserve(0, outlines.stream().mapToLong(Outline::bytes).sum());
        List<Layer> layers = outlines.stream()
                .map(outline -> new Layer(outline.shape(), new byte[(int) outline.bytes()], outline.items()))
                .toList();
        return new BloomFilter(options, expansion, items, layers);
    }

    private static Outline readOutline(ByteBuffer in) {
        long bytes = in.getLong();
        long bitCount = in.getLong();
        long items = in.getLong();
        double errorRate = in.getDouble();
        double bitsPerItem = in.getDouble();
        int hashes = in.getInt();
        Shape shape = new Shape(in.getLong(), errorRate, hashes, bitsPerItem, bitCount, in.get());
        require(bytes > 0 && bytes <= Shape.MAX_CAPACITY, "a layer's size is out of range");
        shape.validate(bytes);
        return new Outline(shape, bytes, items);
    }
}
