package dev.thaw.bytes;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Numbers for people to read. */
public final class Figures {
    private Figures() {}

    /** A number with its noun, such as "1 key" or "2 function libraries". */
    public static String count(long number, String noun) {
        return number + " " + (number == 1 ? noun : noun.replace("library", "librarie") + "s");
    }

    /** A size in decimal units, such as "1.5 MB". */
    public static String size(long bytes) {
        int unit = (String.valueOf(bytes).length() - 1) / 3;
        return unit == 0
                ? bytes + " B"
                : String.format(Locale.ROOT, "%.1f %cB", bytes / Math.pow(1000, unit), " kMGTPE".charAt(unit));
    }

    public static String age(Instant then, Instant now) {
        Duration age = Duration.between(then, now);
        if (age.isNegative()) {
            return "in the future";
        }
        if (age.toHours() > 0) {
            return (age.toDays() > 1 ? count(age.toDays(), "day") : count(age.toHours(), "hour")) + " ago";
        }
        return (age.toMinutes() > 1 ? count(age.toMinutes(), "minute") : count(age.toSeconds(), "second")) + " ago";
    }

    public static String tally(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(kind -> kind.getKey() + " (" + kind.getValue() + ")")
                .collect(Collectors.joining("; "));
    }
}
