package dev.thaw.family.data.support;

import dev.thaw.memory.MemoryBudget;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A list of a command's own whose length follows the data, and which asks a budget as it grows. */
public final class WorkingList<T> extends AbstractList<T> {
    private static final long REFERENCE_BYTES = 4;

    private final ArrayList<T> elements = new ArrayList<>();
    private final MemoryBudget budget;
    private final ToLongFunction<T> memoryUsage;
    private int capacity;

    /** The memory usage of an element counts only what was allocated for it, and not stored data that it refers to. */
    public WorkingList(MemoryBudget budget, ToLongFunction<T> memoryUsage) {
        this.budget = budget;
        this.memoryUsage = memoryUsage;
    }

    public static <T> WorkingList<T> of(Stream<T> source, MemoryBudget budget, long bytesEach) {
        WorkingList<T> list = new WorkingList<>(budget, element -> bytesEach);
        source.forEachOrdered(list::add);
        return list;
    }

    @Override
    public boolean add(T element) {
        budget.reserve(memoryUsage.applyAsLong(element));
        if (elements.size() == capacity) {
            int growth = capacity / 2 + 16;
            budget.reserve(REFERENCE_BYTES * (capacity + growth));
            capacity += growth;
            elements.ensureCapacity(capacity);
        }
        return elements.add(element);
    }

    @Override
    public void sort(@Nullable Comparator<? super T> order) {
        budget.reserve(REFERENCE_BYTES * (size() / 2 + 1));
        elements.sort(order);
    }

    @Override
    public T get(int index) {
        return elements.get(index);
    }

    @Override
    public T set(int index, T element) {
        return elements.set(index, element);
    }

    @Override
    public int size() {
        return elements.size();
    }
}
