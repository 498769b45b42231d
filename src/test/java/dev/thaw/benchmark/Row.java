package dev.thaw.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One line of a table: measurements of the same work, paired round by round with those of the better peer. */
final class Row {
    enum Better {
        HIGHER,
        LOWER
    }

    private final String work;
    private final String format;
    private final Better better;
    private final Map<Contender, List<Double>> samples = new LinkedHashMap<>();
    private Function<Contender, Optional<List<Double>>> baseline = contender -> betterPeer();

    Row(String work, String format, Better better) {
        this.work = work;
        this.format = format;
        this.better = better;
    }

    static Row rate(String work) {
        return new Row(work, "%,.0f", Better.HIGHER);
    }

    static Row cost(String work, String format) {
        return new Row(work, format, Better.LOWER);
    }

    /** Gives each contender's ratio to its own measurements in another row, in place of the peers'. */
    Row against(Row other) {
        baseline = contender -> Optional.ofNullable(other.samples.get(contender));
        return this;
    }

    Row withoutRatios() {
        baseline = contender -> Optional.empty();
        return this;
    }

    String work() {
        return work;
    }

    boolean isEmpty() {
        return samples.isEmpty();
    }

    void add(Contender contender, double value) {
        samples.computeIfAbsent(contender, unused -> new ArrayList<>()).add(value);
    }

    String cell(Contender contender) {
        List<Double> own = samples.get(contender);
        if (own == null) {
            return "";
        }
        String value = String.format(Locale.ROOT, format, median(own));
        return contender.isPeer()
                ? value
                : value
                        + baseline.apply(contender)
                                .map(base -> ratio(own, base))
                                .orElse("");
    }

    /** Chosen once, by its median: the best of each round would be better than either peer is. */
    private Optional<List<Double>> betterPeer() {
        Comparator<List<Double>> byMedian = Comparator.comparingDouble(Row::median);
        return samples.keySet().stream()
                .filter(Contender::isPeer)
                .map(samples::get)
                .max(better == Better.HIGHER ? byMedian : byMedian.reversed());
    }

    private static String ratio(List<Double> own, List<Double> base) {
        List<Double> ratios = IntStream.range(0, own.size())
                .mapToObj(i -> own.get(i) / base.get(i))
                .toList();
        String spread = String.format(Locale.ROOT, " (%.2f to %.2f)", Collections.min(ratios), Collections.max(ratios));
        return String.format(Locale.ROOT, ", **%.2f**%s", median(ratios), ratios.size() > 1 ? spread : "");
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
