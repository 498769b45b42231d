package dev.thaw.module.sketch;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The arrays of a filter's layers, laid end to end as SCANDUMP and LOADCHUNK see them. The first byte is at position 1.
 * A chunk lies within one layer, and travels with the position that follows it.
 */
public final class Chunks {
    public static final long HEADER = 1;

    private static final int MAX_CHUNK = 16 << 20;

    private final List<byte[]> layers;

    public Chunks(List<byte[]> layers) {
        this.layers = layers;
    }

    /** A copy of the chunk that starts at a position. It has no bytes if there is none. */
    public Bytes copyFrom(long position, MemoryBudget budget) {
        ByteBuffer rest = restOfLayer(position);
        int length = Math.min(rest.remaining(), MAX_CHUNK);
        budget.reserve(length);
        byte[] chunk = new byte[length];
        rest.get(chunk);
        return Bytes.wrap(chunk);
    }

    /** The longest chunk that can start at a position, which is 0 outside the filter. */
    public int roomAt(long position) {
        return restOfLayer(position).remaining();
    }

    /** Stores a chunk for which there is room, and tells whether that changed anything. */
    public boolean store(long position, Bytes chunk) {
        ByteBuffer target = restOfLayer(position).slice().limit(chunk.length());
        boolean differs = !target.equals(chunk.asBuffer());
        target.put(chunk.asBuffer());
        return differs;
    }

    private ByteBuffer restOfLayer(long position) {
        long offset = position - 1;
        for (byte[] layer : layers) {
            if (offset >= 0 && offset < layer.length) {
                return ByteBuffer.wrap(layer).position((int) offset);
            }
            offset -= layer.length;
        }
        return ByteBuffer.allocate(0);
    }
}
