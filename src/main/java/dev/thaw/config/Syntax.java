package dev.thaw.config;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How the values of a setting are written.
 *
 * @param placeholder what stands for a value in the help text
 * @param parser throws {@link IllegalArgumentException} with the reason, worded as Redis's CONFIG SET words it
 * @param takesWords whether a value is a list of words, which a flag may give as several arguments
 */
public record Syntax<T>(
        String placeholder, Function<String, T> parser, Function<T, String> printer, boolean takesWords) {
    static final Syntax<Boolean> YES_NO = of("yes|no", Syntax::parseYesNo, value -> value ? "yes" : "no");

    /** An absolute path shows exactly as it was given; a relative one is made absolute. */
    static final Syntax<String> DIRECTORY = of(
            "DIR",
            Syntax::parsePath,
            text -> Path.of(text).isAbsolute()
                    ? text
                    : Path.of(text).toAbsolutePath().normalize().toString());

    static final Syntax<String> FILE_NAME = of("NAME", Syntax::parseFileName, Function.identity());

    static final Syntax<String> OPTIONAL_FILE =
            of("FILE", text -> text.isEmpty() ? text : parsePath(text), Function.identity());

    static <T> Syntax<T> of(String placeholder, Function<String, T> parser, Function<T, String> printer) {
        return new Syntax<>(placeholder, parser, printer, false);
    }

    static Syntax<Integer> integer(int min, int max) {
        return of("N", text -> (int) parseLong(text, min, max), String::valueOf);
    }

    static Syntax<Long> number(long min, long max) {
        return of("N", text -> parseLong(text, min, max), String::valueOf);
    }

    /** A number of bytes, perhaps with a unit: k is 1,000 and kb 1,024, and so on for m and g. */
    static Syntax<Long> memory(long min, long max) {
        return of("BYTES", text -> parseLong(String.valueOf(parseMemory(text)), min, max), String::valueOf);
    }

    /** One of some constants, written in lower case with hyphens. */
    static <E extends Enum<E>> Syntax<E> choice(E[] choices) {
        Function<E, String> printer =
                choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
        List<String> names = Stream.of(choices).map(printer).toList();
        return oneOf(names).map(name -> choices[names.indexOf(name)], printer);
    }

    static Syntax<String> oneOf(List<String> names) {
        return of(
                String.join("|", names),
                text -> names.stream()
                        .filter(text::equalsIgnoreCase)
                        .findAny()
                        .orElseThrow(() -> new IllegalArgumentException(
                                "argument(s) must be one of the following: " + String.join(", ", names))),
                Function.identity());
    }

    static Syntax<List<String>> someOf(List<String> names) {
        return words(
                String.join(" ", names),
                words -> words.isEmpty()
                        ? names
                        : words.stream().map(oneOf(names).parser).toList(),
                words -> String.join(" ", words));
    }

    static Syntax<String> text(String placeholder) {
        return of(placeholder, Function.identity(), Function.identity());
    }

    private <U> Syntax<U> map(Function<T, U> convert, Function<U, String> print) {
        return of(placeholder, parser.andThen(convert), print);
    }

    static Syntax<String> path(String placeholder) {
        return of(placeholder, Syntax::parsePath, Function.identity());
    }

    static <T> Syntax<T> words(String placeholder, Function<List<String>, T> parser, Function<T, String> printer) {
        return new Syntax<>(
                placeholder,
                text -> parser.apply(
                        text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1))),
                printer,
                true);
    }

    static long parseLong(String text, long min, long max) {
        long number = Integers.parse(Bytes.of(text))
                .orElseThrow(() -> new IllegalArgumentException("argument couldn't be parsed into an integer"));
        if (number < min || number > max) {
            throw new IllegalArgumentException("argument must be between " + min + " and " + max + " inclusive");
        }
        return number;
    }

    static long parseMemory(String text) {
        Matcher amount = Pattern.compile("(\\d{1,18})([kmg]?)(b?)").matcher(text.toLowerCase(Locale.ROOT));
        if (!amount.matches()) {
            throw new IllegalArgumentException("argument must be a memory value");
        }
        int power = amount.group(2).isEmpty() ? 0 : 1 + "kmg".indexOf(amount.group(2));
        long unit = (long) Math.pow(amount.group(3).isEmpty() ? 1000 : 1024, power);
        long count = Long.parseLong(amount.group(1));
        return count > Long.MAX_VALUE / unit ? Long.MAX_VALUE : count * unit;
    }

    private static boolean parseYesNo(String text) {
        if (!text.equalsIgnoreCase("yes") && !text.equalsIgnoreCase("no")) {
            throw new IllegalArgumentException("argument must be 'yes' or 'no'");
        }
        return text.equalsIgnoreCase("yes");
    }

    private static String parsePath(String text) {
        try {
            if (Path.of(text).toString().isEmpty()) {
                throw new IllegalArgumentException("argument must not be empty");
            }
        } catch (InvalidPathException invalid) {
            throw new IllegalArgumentException("argument must be a path that this locale can spell", invalid);
        }
        return text;
    }

    private static String parseFileName(String text) {
        if (parsePath(text).matches(".*[/\\\\].*|\\.\\.?")) {
            throw new IllegalArgumentException("argument must be a name, not a path");
        }
        return text;
    }
}
