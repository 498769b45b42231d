package dev.thaw.module.bloom;

import static dev.thaw.packed.MalformedDataException.require;

/** One plain Bloom filter. Bit {@code x} is in byte {@code x / 8}, lowest bit first. */
final class Layer {
    /** An item's bits are at {@code start}, {@code start + step} and so on, in unsigned arithmetic. */
    record Probe(long start, long step) {}

    final Shape shape;
    final byte[] bits;
    private long items;

    Layer(Shape shape, byte[] bits, long items) {
        shape.validate(bits.length);
        require(items >= 0, "a layer's count of items is negative");
        this.shape = shape;
        this.bits = bits;
        this.items = items;
    }

    static Layer empty(Shape shape) {
        return new Layer(shape, new byte[Math.toIntExact(shape.bytes())], 0);
    }

    long items() {
        return items;
    }

    long room() {
        return Math.max(0, shape.capacity() - items);
    }

    boolean contains(Probe probe) {
        for (int i = 0; i < shape.hashes(); i++) {
            long bit = position(probe, i);
            if ((bits[(int) (bit >>> 3)] & (1 << (bit & 7))) == 0) {
                return false;
            }
        }
        return true;
    }

    void add(Probe probe) {
        for (int i = 0; i < shape.hashes(); i++) {
            long bit = position(probe, i);
            bits[(int) (bit >>> 3)] |= (byte) (1 << (bit & 7));
        }
        items++;
    }

    private long position(Probe probe, int index) {
        return Long.remainderUnsigned(probe.start() + index * probe.step(), shape.bitsInUse());
    }
}
