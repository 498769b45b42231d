package dev.thaw.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How much unread output each class of client may have. A setting that names some classes leaves the others as they
 * are.
 */
public record OutputLimits(Map<String, Limit> byClass) {
    /** A client goes at once above {@code hard}, and after so many seconds above {@code soft}. Zero is no limit. */
    public record Limit(long hard, long soft, long seconds) {}

    private static final List<String> CLASSES = List.of("normal", "slave", "pubsub");
    private static final Limit NONE = new Limit(0, 0, 0);

    static final Syntax<OutputLimits> SYNTAX =
            Syntax.words("CLASS HARD SOFT SECONDS ...", OutputLimits::parse, OutputLimits::print);

    public Limit of(String clientClass) {
        return byClass.getOrDefault(clientClass, NONE);
    }

    OutputLimits over(OutputLimits earlier) {
        Map<String, Limit> merged = new HashMap<>(earlier.byClass);
        merged.putAll(byClass);
        return new OutputLimits(merged);
    }

    private static OutputLimits parse(List<String> words) {
        if (words.size() % 4 != 0) {
            throw new IllegalArgumentException("Wrong number of arguments in buffer limit configuration.");
        }
        Map<String, Limit> limits = new HashMap<>();
        for (int i = 0; i < words.size(); i += 4) {
            String name = words.get(i).toLowerCase(Locale.ROOT).replace("replica", "slave");
            if (!CLASSES.contains(name)) {
                throw new IllegalArgumentException("Invalid client class specified in buffer limit configuration.");
            }
            try {
                limits.put(
                        name,
                        new Limit(
                                Syntax.parseMemory(words.get(i + 1)),
                                Syntax.parseMemory(words.get(i + 2)),
                                Syntax.parseLong(words.get(i + 3), 0, Integer.MAX_VALUE)));
            } catch (IllegalArgumentException malformed) {
                throw new IllegalArgumentException(
                        "Error in hard, soft or soft_seconds setting in buffer limit configuration.", malformed);
            }
        }
        return new OutputLimits(limits);
    }

    private String print() {
        return CLASSES.stream()
                .map(name -> name + " " + of(name).hard + " " + of(name).soft + " " + of(name).seconds)
                .collect(Collectors.joining(" "));
    }
}
