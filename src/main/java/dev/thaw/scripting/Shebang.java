package dev.thaw.scripting;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first line of a script or a library, such as {@code #!lua name=mine}.
 *
 * @param code starts at the line break, so that lines keep their numbers
 */
public record Shebang(String engine, List<String> options, String code) {
    static final int MAX_LINE_LENGTH = 16 * 1024;

    private static final Pattern NAME_OPTION = Pattern.compile("name=(\\w+)", Pattern.CASE_INSENSITIVE);

    /** The shebang line of a source. Empty if it does not start with one. */
    static Optional<Shebang> of(Bytes source, String ifMalformed) {
        if (!source.startsWith(Bytes.of("#!"))) {
            return Optional.empty();
        }
        int end = source.indexOf('\n');
        ScriptException.check(end >= 0 && end <= MAX_LINE_LENGTH, ifMalformed);
        List<String> words = wordsOf(source.slice(0, end)).orElseThrow(() -> ScriptException.of(ifMalformed));
        return Optional.of(new Shebang(
                words.get(0).substring(2),
                words.subList(1, words.size()),
                source.slice(end).latin1()));
    }

    /** The name that a library's first line gives it, even if the library would not load. */
    public static Optional<String> declaredName(Bytes source) {
        int lineBreak = source.indexOf('\n');
        int end = Math.min(lineBreak < 0 ? source.length() : lineBreak, MAX_LINE_LENGTH);
        return wordsOf(source.slice(0, end)).stream()
                .flatMap(List::stream)
                .map(NAME_OPTION::matcher)
                .filter(Matcher::lookingAt)
                .map(option -> option.group(1))
                .findFirst();
    }

    private static Optional<List<String>> wordsOf(Bytes line) {
        return Words.split(line).map(words -> words.stream().map(Bytes::latin1).toList());
    }

    Set<ScriptFlag> scriptFlags() {
        ScriptException.check(engine.equals("lua"), "Unexpected engine in script shebang: #!" + engine);
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (String option : options) {
            ScriptException.check(option.startsWith("flags="), "Unknown lua shebang option: " + option);
            for (String label : option.equals("flags=")
                    ? new String[0]
                    : option.substring("flags=".length()).split(",", -1)) {
                flags.add(ScriptFlag.labelled(label)
                        .orElseThrow(() -> ScriptException.of("Unexpected flag in script shebang: " + label)));
            }
        }
        return flags;
    }

    String libraryName() {
        String name = null;
        for (String option : options) {
            ScriptException.check(
                    option.toLowerCase(Locale.ROOT).startsWith("name="), "Invalid metadata value given: " + option);
            ScriptException.check(name == null, "Invalid metadata value, name argument was given multiple times");
            name = option.substring("name=".length());
        }
        if (name == null) {
            throw ScriptException.of("Library name was not given");
        }
        return name;
    }
}
