package dev.thaw.command;

import java.util.EnumMap;
import java.util.Map;

/** What the server counts about its own work. */
public final class Statistics {
    private final Map<Counter, long[]> totals = new EnumMap<>(Counter.class);

    public long get(Counter counter) {
        return cell(counter)[0];
    }

    void count(Counter counter) {
        add(counter, 1);
    }

    void add(Counter counter, long amount) {
        cell(counter)[0] += amount;
    }

    private long[] cell(Counter counter) {
        return totals.computeIfAbsent(counter, unused -> new long[1]);
    }
}
