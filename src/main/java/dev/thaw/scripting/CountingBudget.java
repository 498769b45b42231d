package dev.thaw.scripting;

import dev.thaw.memory.MemoryBudget;

/** Adds up what is granted through it. What compiling asked for is the estimate of what the compiled code holds. */
final class CountingBudget implements MemoryBudget {
    private final MemoryBudget budget;
    private long total;

    CountingBudget(MemoryBudget budget) {
        this.budget = budget;
    }

    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
        total += bytes;
    }

    long total() {
        return total;
    }
}
