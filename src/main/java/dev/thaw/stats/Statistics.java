package dev.thaw.stats;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the server counts about its own work. */
public final class Statistics {
    private static final int MAX_ERROR_CODES = 128;
    private static final long RATE_WINDOW = Duration.ofSeconds(1).toNanos();

    private final Map<Counter, Total> totals = new EnumMap<>(Counter.class);
    private final Map<String, CommandStatistics> commands = new HashMap<>();
    private final Map<String, Long> errors = new TreeMap<>();
    private final SlowLog slowLog;
    private final LatencyMonitor latency;
    private long sampledAt;
    private long peakMemory;

    public Statistics(Settings settings) {
        this.slowLog = new SlowLog(settings);
        this.latency = new LatencyMonitor(settings);
        reset();
    }

    public long get(Counter counter) {
        return total(counter).value;
    }

    /** Over the last second or so. */
    public double perSecond(Counter counter) {
        return total(counter).rate;
    }

    public void count(Counter counter) {
        add(counter, 1);
    }

    public void add(Counter counter, long amount) {
        total(counter).value += amount;
    }

    public CommandStatistics of(String command) {
        CommandStatistics known = commands.get(command); // Unlike computeIfAbsent, this is small enough to be inlined.
        return known != null ? known : commands.computeIfAbsent(command, unused -> new CommandStatistics());
    }

    /** The commands that have been sent, by name. */
    public SortedMap<String, CommandStatistics> commands() {
        return new TreeMap<>(commands);
    }

    /** Counts an error reply under its code. Scripts can invent codes, so only so many are told apart. */
    public void countError(String reply) {
        count(Counter.TOTAL_ERROR_REPLIES);
        String code = reply.split(" ", 2)[0];
        if (errors.size() < MAX_ERROR_CODES || errors.containsKey(code)) {
            errors.merge(code, 1L, Long::sum);
        }
    }

    public Map<String, Long> errors() {
        return Collections.unmodifiableMap(errors);
    }

    public SlowLog slowLog() {
        return slowLog;
    }

    public LatencyMonitor latency() {
        return latency;
    }

    /** Notes how much is in use now. */
    public long peakMemory(long used) {
        peakMemory = Math.max(peakMemory, used);
        return peakMemory;
    }

    public void sampleRates(long nanos) {
        long elapsed = nanos - sampledAt;
        if (Math.abs(elapsed) >= RATE_WINDOW) {
            for (Total total : totals.values()) {
                total.rate = (total.value - total.sampled) * 1e9 / Math.abs(elapsed);
                total.sampled = total.value;
            }
            sampledAt = nanos;
        }
    }

    public void reset() {
        Stream.of(Counter.values()).forEach(counter -> totals.put(counter, new Total()));
        commands.clear();
        errors.clear();
        peakMemory = 0;
    }

    private Total total(Counter counter) {
        return requireNonNull(totals.get(counter));
    }

    private static final class Total {
        long value;
        long sampled;
        double rate;
    }
}
