package dev.thaw.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** One line of the table: paired measurements of the same work. */
final class Row {
    private final String work;
    private final String format;
    private final Map<Contender, List<Double>> samples = new EnumMap<>(Contender.class);

    Row(String work, String format) {
        this.work = work;
        this.format = format;
    }

    static void printHeader() {
        System.out.println("| Work | Thaw | Redis | Thaw / Redis | Spread |\n|---|--:|--:|--:|--:|");
    }

    void add(Contender contender, double value) {
        samples.computeIfAbsent(contender, unused -> new ArrayList<>()).add(value);
    }

    void print() {
        List<Double> thaw = samples.get(Contender.THAW);
        List<Double> redis = samples.get(Contender.REDIS);
        List<Double> ratios = IntStream.range(0, thaw.size())
                .mapToObj(i -> thaw.get(i) / redis.get(i))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.2f | %.2f to %.2f |%n",
                work,
                show(median(thaw)),
                show(median(redis)),
                median(ratios),
                Collections.min(ratios),
                Collections.max(ratios));
    }

    private String show(double value) {
        return String.format(Locale.ROOT, format, value);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
