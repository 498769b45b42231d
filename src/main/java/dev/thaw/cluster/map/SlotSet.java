package dev.thaw.cluster.map;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.bytes.SlotRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some hash slots. */
public final class SlotSet {
    public static final SlotSet NONE = new SlotSet(new BitSet());
    public static final SlotSet ALL = of(new SlotRange(0, HashSlot.COUNT - 1));

    private final BitSet slots;

    private SlotSet(BitSet slots) {
        this.slots = slots;
    }

    public static SlotSet of(SlotRange range) {
        return NONE.changed(slots -> slots.set(range.first(), range.last() + 1));
    }

    /** Reads what {@link #toString} gives. */
    static SlotSet parse(String text) {
        return NONE.changed(slots -> Stream.of(text.split(",", -1))
                .filter(part -> !part.isEmpty())
                .map(part -> SlotRange.parse(part)
                        .orElseThrow(() -> new IllegalArgumentException(part + " is no range of slots")))
                .forEach(range -> slots.set(range.first(), range.last() + 1)));
    }

    public boolean contains(int slot) {
        return slots.get(slot);
    }

    public boolean containsSlotOf(Bytes key) {
        return slots.get(HashSlot.of(key));
    }

    public int size() {
        return slots.cardinality();
    }

    public boolean isEmpty() {
        return slots.isEmpty();
    }

    public SlotSet plus(SlotSet other) {
        return changed(copy -> copy.or(other.slots));
    }

    public SlotSet minus(SlotSet other) {
        return changed(copy -> copy.andNot(other.slots));
    }

    public SlotSet within(SlotSet other) {
        return changed(copy -> copy.and(other.slots));
    }

    /** The lowest so many. */
    public SlotSet first(int count) {
        return NONE.changed(copy -> slots.stream().limit(count).forEach(copy::set));
    }

    public List<SlotRange> ranges() {
        List<SlotRange> ranges = new ArrayList<>();
        for (int first = slots.nextSetBit(0); first >= 0; first = slots.nextSetBit(slots.nextClearBit(first))) {
            ranges.add(new SlotRange(first, slots.nextClearBit(first) - 1));
        }
        return ranges;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SlotSet set && slots.equals(set.slots);
    }

    @Override
    public int hashCode() {
        return slots.hashCode();
    }

    /** As {@code 0-5460,6000}. */
    @Override
    public String toString() {
        return ranges().stream()
                .map(range -> range.first() == range.last() ? "" + range.first() : range.toString())
                .collect(Collectors.joining(","));
    }

    private SlotSet changed(Consumer<BitSet> change) {
        BitSet copy = (BitSet) slots.clone();
        change.accept(copy);
        return new SlotSet(copy);
    }
}
