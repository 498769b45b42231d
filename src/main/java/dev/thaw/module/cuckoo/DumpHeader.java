package dev.thaw.module.cuckoo;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.module.sketch.Growth;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The first chunk of CF.SCANDUMP, which has all but the slots. Numbers are little-endian, of these sizes:
 *
 * <pre>
 * items (8) | buckets (8) | deletions (8) | layers (8) | bucket size (2) | iterations (2) | expansion (2)
 * </pre>
 */
final class DumpHeader {
    static final int SIZE = 38;

    private DumpHeader() {}

    static Bytes of(CuckooFilter filter) {
        Settings settings = filter.settings;
        ByteBuffer out = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(filter.items())
                .putLong(settings.buckets())
                .putLong(filter.deletions())
                .putLong(filter.tables().size());
        out.putChar((char) settings.bucketSize())
                .putChar((char) settings.maxIterations())
                .putChar((char) settings.expansion());
        return Bytes.wrap(out.array());
    }

    /** Makes the filter with every slot free. Throws {@link MalformedDataException} if the header is not sound. */
    static CuckooFilter toFilter(Bytes header, Growth growth) {
        ByteBuffer in = header.asBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long items = in.getLong();
        long buckets = in.getLong();
        long deletions = in.getLong();
        long layers = in.getLong();
        require(layers >= 1 && layers <= CuckooFilter.MAX_LAYERS, "the number of layers is out of range");
        Settings settings = new Settings(buckets, in.getChar(), in.getChar(), in.getChar());
        return CuckooFilter.blank(settings, items, deletions, (int) layers, growth);
    }
}
