package dev.thaw.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One line of a table: measurements of the same work, paired round by round with Redis's. */
final class Row {
    private final String work;
    private final String format;
    private final Map<Contender, List<Double>> samples = new LinkedHashMap<>();

    Row(String work, String format) {
        this.work = work;
        this.format = format;
    }

    static void printHeader(String subject, List<Contender> contenders) {
        System.out.printf(
                "%n| %s | %s |%n|---|%s%n",
                subject,
                contenders.stream().map(Contender::name).collect(Collectors.joining(" | ")),
                "--:|".repeat(contenders.size()));
    }

    void add(Contender contender, double value) {
        samples.computeIfAbsent(contender, unused -> new ArrayList<>()).add(value);
    }

    void print() {
        System.out.printf(
                "| %s | %s |%n", work, samples.keySet().stream().map(this::cell).collect(Collectors.joining(" | ")));
    }

    private String cell(Contender contender) {
        List<Double> own = samples.get(contender);
        String value = String.format(Locale.ROOT, format, median(own));
        if (contender.equals(Contender.REDIS)) {
            return value;
        }
        List<Double> ratios = IntStream.range(0, own.size())
                .mapToObj(i -> own.get(i) / samples.get(Contender.REDIS).get(i))
                .toList();
        String spread = String.format(Locale.ROOT, " (%.2f to %.2f)", Collections.min(ratios), Collections.max(ratios));
        return String.format(Locale.ROOT, "%s, **%.2f**%s", value, median(ratios), ratios.size() > 1 ? spread : "");
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
