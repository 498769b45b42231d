package dev.thaw.module.array;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.FilterRegex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The predicates and options of ARGREP. */
record TextSearch(Predicate<Bytes> test, long limit, boolean withValues) {
    private static final int MAX_PREDICATES = 250;
    private static final int MAX_REGEX_LENGTH = 2048;
    private static final int BYTES_PER_WORK = 8;

    private enum Kind {
        EXACT,
        MATCH,
        GLOB,
        RE
    }

    private record Term(Kind kind, Bytes pattern) {}

    static TextSearch read(Arguments args, MemoryBudget budget) {
        List<Term> terms = new ArrayList<>();
        long limit = Long.MAX_VALUE;
        boolean withValues = false;
        boolean ignoresCase = false;
        boolean needsAll = false;
        while (args.hasNext()) {
            if (args.accept("LIMIT")) {
                limit = Indexes.nextLimit(args);
            } else if (args.accept("WITHVALUES")) {
                withValues = true;
            } else if (args.accept("NOCASE")) {
                ignoresCase = true;
            } else if (args.accept("AND")) {
                needsAll = true;
            } else if (args.accept("OR")) {
                needsAll = false;
            } else {
                Term term = new Term(args.nextOf(Kind.values()), args.next());
                check(terms.size() < MAX_PREDICATES, "too many predicates, maximum is " + MAX_PREDICATES);
                check(
                        term.kind() != Kind.RE || term.pattern().length() <= MAX_REGEX_LENGTH,
                        "regular expression is too long, maximum is " + MAX_REGEX_LENGTH + " bytes");
                terms.add(term);
            }
        }
        checkSyntax(!terms.isEmpty());
        return new TextSearch(combine(terms, needsAll, ignoresCase, budget), limit, withValues);
    }

    private static Predicate<Bytes> combine(
            List<Term> terms, boolean needsAll, boolean ignoresCase, MemoryBudget budget) {
        Predicate<Bytes> test = terms.stream()
                .map(term -> compile(term, ignoresCase, budget))
                .reduce((left, right) -> needsAll ? left.and(right) : left.or(right))
                .orElseThrow();
        return item -> {
            budget.reserve(2L * item.length());
            return test.test(ignoresCase ? item.toLowerCase() : item);
        };
    }

    private static Predicate<Bytes> compile(Term term, boolean ignoresCase, MemoryBudget budget) {
        Bytes pattern = ignoresCase ? term.pattern().toLowerCase() : term.pattern();
        return switch (term.kind()) {
            case EXACT -> pattern::equals;
            case MATCH -> {
                String part = pattern.latin1();
                yield item -> item.latin1().contains(part);
            }
            case GLOB -> {
                Glob glob = Glob.of(pattern);
                // Unlike in KEYS, not even a lone star matches the empty string.
                yield item -> item.isEmpty() ? pattern.isEmpty() : glob.matches(item);
            }
            case RE -> {
                FilterRegex regex = regexOf(term.pattern().latin1(), ignoresCase, budget);
                yield item -> regex.isFoundIn(item.latin1(), work -> {});
            }
        };
    }

    private static FilterRegex regexOf(String expression, boolean ignoresCase, MemoryBudget budget) {
        check(!expression.isEmpty(), "regular expression is empty");
        int flags = Pattern.DOTALL | (ignoresCase ? Pattern.CASE_INSENSITIVE : 0);
        try {
            return FilterRegex.compileOrThrow(
                    inRe2Syntax(expression), flags, work -> budget.reserve(work * BYTES_PER_WORK));
        } catch (PatternSyntaxException malformed) {
            throw CommandException.of("invalid regular expression: "
                    + switch (malformed.getDescription()) {
                        case "missing closing )" -> "Missing ')'";
                        case "missing closing ]" -> "Missing ']'";
                        default -> malformed.getDescription();
                    });
        }
    }

    /** RE2 would take the escapes for a word's start and end as angle brackets. */
    private static String inRe2Syntax(String expression) {
        StringBuilder translated = new StringBuilder();
        boolean isEscaped = false;
        for (int i = 0; i < expression.length(); i++) {
            char next = expression.charAt(i);
            check(!isEscaped || next < '0' || next > '9', "regular expression backreferences are not supported");
            translated.append(isEscaped && (next == '<' || next == '>') ? 'b' : next);
            isEscaped = !isEscaped && next == '\\';
        }
        return translated.toString();
    }
}
