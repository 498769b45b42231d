package dev.thaw.stats;

import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The delays that reached latency-monitor-threshold, by the kind of work, with the worst of each second. */
public final class LatencyMonitor {
    public record Sample(long unixSeconds, long millis) {}

    /** The latest samples, oldest first, and the worst delay ever. */
    public record History(List<Sample> samples, long worstMillis) {
        public Sample latest() {
            return samples.get(samples.size() - 1);
        }
    }

    private static final int MAX_SAMPLES = 160;

    private final Settings settings;
    private final Map<String, History> events = new TreeMap<>();

    LatencyMonitor(Settings settings) {
        this.settings = settings;
    }

    public void note(String event, long unixSeconds, long millis) {
        if (millis == 0 || !isOn() || millis < settings.get(Directives.LATENCY_MONITOR_THRESHOLD)) {
            return;
        }
        History backlog = events.getOrDefault(event, new History(List.of(), 0));
        List<Sample> samples = new ArrayList<>(backlog.samples);
        long worstThisSecond = millis;
        if (!samples.isEmpty() && backlog.latest().unixSeconds == unixSeconds) {
            worstThisSecond = Math.max(millis, samples.remove(samples.size() - 1).millis);
        } else if (samples.size() == MAX_SAMPLES) {
            samples.remove(0);
        }
        samples.add(new Sample(unixSeconds, worstThisSecond));
        events.put(event, new History(samples, Math.max(millis, backlog.worstMillis)));
    }

    public boolean isOn() {
        return settings.get(Directives.LATENCY_MONITOR_THRESHOLD) > 0;
    }

    /** Removing an event from the map forgets it. */
    public Map<String, History> events() {
        return events;
    }
}
