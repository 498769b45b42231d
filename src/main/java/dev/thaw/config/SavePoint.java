package dev.thaw.config;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Save once this many seconds have passed with at least this many changes. */
public record SavePoint(long seconds, long changes) {
    static final Syntax<List<SavePoint>> LIST = Syntax.words(
            "SECONDS CHANGES ...",
            SavePoint::parse,
            points -> points.stream()
                    .map(point -> point.seconds + " " + point.changes)
                    .collect(Collectors.joining(" ")));

    private static List<SavePoint> parse(List<String> words) {
        if (words.size() % 2 != 0 || !words.stream().allMatch(word -> word.matches("\\d{1,18}"))) {
            throw new IllegalArgumentException("Invalid save parameters");
        }
        return IntStream.range(0, words.size() / 2)
                .mapToObj(i -> new SavePoint(Long.parseLong(words.get(2 * i)), Long.parseLong(words.get(2 * i + 1))))
                .toList();
    }
}
