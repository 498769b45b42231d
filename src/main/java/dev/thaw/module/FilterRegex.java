package dev.thaw.module;

import static dev.thaw.command.CommandException.check;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;

/** A regular expression from a client. RE2 never backtracks, so a search costs at most the text times the expression. */
public record FilterRegex(Pattern pattern) {
    private static final int MAX_LENGTH = 1024;
    private static final long MAX_SIZE = 10_000;
    private static final int WORK_TO_COMPILE = 20;
    private static final int STATES_PER_WORK = 2;
    private static final java.util.regex.Pattern PART =
            java.util.regex.Pattern.compile("(?s)\\\\.|\\{(?:\\d*,)?(\\d{1,9}),?}|.");

    /** Empty if the expression is malformed, which in a filter just matches nothing. */
    public static Optional<FilterRegex> compile(String expression, LongConsumer work) {
        check(
                expression.length() <= MAX_LENGTH,
                "a filter's regular expression is limited to " + MAX_LENGTH + " characters");
        try {
            return Optional.of(compileOrThrow(expression, 0, work));
        } catch (PatternSyntaxException malformed) {
            return Optional.empty();
        }
    }

    /** Throws {@link PatternSyntaxException} if the expression is malformed. The caller limits its length. */
    public static FilterRegex compileOrThrow(String expression, int flags, LongConsumer work) {
        work.accept(WORK_TO_COMPILE * sizeOf(expression));
        return new FilterRegex(Pattern.compile(expression, flags));
    }

    public boolean isFoundIn(String text, LongConsumer work) {
        work.accept((long) text.length() * pattern.programSize() / STATES_PER_WORK);
        return pattern.matcher(text).find();
    }

    /**
     * No less than the length of the expression with its counted repeats written out, as compiling does. A repeat of a
     * group is taken to be of all before it, so brackets inside classes and quotes cannot hide a nesting.
     */
    private static long sizeOf(String expression) {
        long size = 0;
        boolean isAfterGroup = false;
        for (Matcher part = PART.matcher(expression); part.find(); ) {
            long count = part.group(1) == null ? 1 : Math.max(1, Long.parseLong(part.group(1)));
            size = isAfterGroup ? 1 + size * count : size + count;
            check(size <= MAX_SIZE, "a filter's regular expression repeats too much");
            isAfterGroup = part.group().equals(")")
                    || part.group(1) != null
                    || (isAfterGroup && "\\Q\\E?*+".contains(part.group()));
        }
        return size;
    }
}
