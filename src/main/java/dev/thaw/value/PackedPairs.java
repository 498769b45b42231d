package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import java.util.AbstractList;
import java.util.Objects;

/** The fields and values of a stream entry, read from its node as they are asked for. Reading in order is quick. */
final class PackedPairs extends AbstractList<Bytes> {
    private final Listpack items;
    private final int count;
    private final int firstFieldAt;
    private final int firstValueAt;
    private final int stride;

    private int pair = Integer.MAX_VALUE;
    private int fieldAt;
    private int valueAt;

    /** The stride is the number of items from one field, or value, to the next. */
    PackedPairs(Listpack items, int count, int firstFieldAt, int firstValueAt, int stride) {
        this.items = items;
        this.count = count;
        this.firstFieldAt = firstFieldAt;
        this.firstValueAt = firstValueAt;
        this.stride = stride;
    }

    @Override
    public int size() {
        return 2 * count;
    }

    @Override
    public Bytes get(int index) {
        int wanted = Objects.checkIndex(index, size()) / 2;
        if (wanted < pair) {
            pair = 0;
            fieldAt = firstFieldAt;
            valueAt = firstValueAt;
        }
        for (; pair < wanted; pair++) {
            fieldAt = items.skip(fieldAt, stride);
            valueAt = items.skip(valueAt, stride);
        }
        return items.view(index % 2 == 0 ? fieldAt : valueAt);
    }
}
