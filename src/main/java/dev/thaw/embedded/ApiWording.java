package dev.thaw.embedded;

import dev.thaw.config.Directives;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewords the remedy in a message for the command line, so that it names what a Java program can do. */
public final class ApiWording {
    private static final Pattern FLAG =
            Pattern.compile("(?<![\\w\"-])--([a-z][a-z-]+)(?: (yes|no|first or last|\\S+[.]rdb))?");

    private ApiWording() {}

    public static String of(String message) {
        String text = message.replace(" in JAVA_OPTS", "")
                .replace("JAVA_OPTS=", "")
                .replace("help settings lists", "docs/configuration.md lists")
                .replace("name it to open or --restore", "name it to Builder.snapshot")
                .replace("with: open FILE", "with SnapshotReader");
        // A remedy comes after the last semicolon. What comes before may quote the user's own text.
        int remedy = text.lastIndexOf("; ") + 1;
        return remedy == 0
                ? text
                : text.substring(0, remedy)
                        + FLAG.matcher(text.substring(remedy)).replaceAll(ApiWording::asCall);
    }

    // A flag that is no setting belongs to another program, or to one of the tools.
    private static String asCall(MatchResult flag) {
        if (Directives.named(flag.group(1)).isEmpty()) {
            return "$0";
        }
        String value = flag.group(2) == null ? "..." : "\"" + flag.group(2).replace(" or ", "\" or \"") + "\"";
        return Matcher.quoteReplacement("Builder.set(\"" + flag.group(1) + "\", " + value + ")");
    }
}
