package dev.thaw.module.vectorset;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.vectorset.AttributeFilter.Expression;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads the expression after FILTER. A run of operators becomes one flat node, so only nesting takes stack. */
final class FilterParser {
    private static final int MAX_DEPTH = 128;
    private static final int BYTES_PER_CHARACTER = 64;
    private static final int MAX_QUOTED = 256;

    private record Step(FilterOperator operator, Expression right) {}

    private final String text;
    private final Set<String> fields = new HashSet<>();
    private int at;

    private FilterParser(String text) {
        this.text = text;
    }

    static AttributeFilter parse(Bytes source, MemoryBudget budget) {
        budget.reserve((long) BYTES_PER_CHARACTER * source.length());
        FilterParser parser = new FilterParser(source.latin1());
        Expression expression = parser.expression(0, 0);
        parser.skip(Character::isWhitespace);
        if (parser.at < parser.text.length()) {
            throw parser.unexpected();
        }
        return new AttributeFilter(expression, parser.fields);
    }

    private Expression expression(int leastPrecedence, int depth) {
        Expression first = operand(depth);
        List<Step> steps = new ArrayList<>();
        for (FilterOperator operator = operator(leastPrecedence);
                operator != null;
                operator = operator(leastPrecedence)) {
            int tighter = operator.precedence + (operator == FilterOperator.POWER ? 0 : 1);
            steps.add(new Step(operator, expression(tighter, depth + 1)));
        }
        return steps.isEmpty()
                ? first
                : attributes -> {
                    Operand value = first.valueFor(attributes);
                    for (Step step : steps) {
                        value = step.operator().apply(value, step.right().valueFor(attributes));
                    }
                    return value;
                };
    }

    private @Nullable FilterOperator operator(int leastPrecedence) {
        skip(Character::isWhitespace);
        for (FilterOperator operator : FilterOperator.values()) {
            if (text.startsWith(operator.sign, at)) {
                return operator.precedence >= leastPrecedence && accept(operator.sign) ? operator : null;
            }
        }
        return null;
    }

    private Expression operand(int depth) {
        check(depth <= MAX_DEPTH, "a FILTER expression is limited to " + MAX_DEPTH + " levels of nesting");
        if (accept("(")) {
            Expression inner = expression(0, depth + 1);
            expect(")");
            return inner;
        }
        if (accept("!") || accept("not")) {
            Expression negated = operand(depth + 1);
            return attributes -> Operand.of(!negated.valueFor(attributes).isTrue());
        }
        if (accept(".")) {
            int start = at;
            skip(next -> isAlphanumeric(next) || next == '_' || next == '-');
            if (at == start) {
                throw errorNear(start - 1);
            }
            String field = text.substring(start, at);
            fields.add(field);
            return attributes -> Objects.requireNonNull(attributes.get(field));
        }
        Operand constant = constant();
        return attributes -> constant;
    }

    private Operand constant() {
        if (accept("null")) {
            return new Operand.Nothing();
        }
        if (!accept("[")) {
            return scalar().orElseThrow(this::unexpected);
        }
        List<Operand> items = new ArrayList<>();
        while (!accept("]")) {
            items.add(scalar().orElseThrow(() -> errorNear(at)));
            if (!accept(",") && !text.startsWith("]", at)) {
                throw errorNear(at);
            }
        }
        return new Operand.Tuple(items);
    }

    private Optional<Operand> scalar() {
        if (accept("\"") || accept("'")) {
            return Optional.of(restOfString(text.charAt(at - 1)));
        }
        int start = at;
        int digits = text.startsWith("-", at) ? at + 1 : at;
        if (digits == text.length() || !Character.isDigit(text.charAt(digits))) {
            return Optional.empty();
        }
        at = digits;
        skip(next -> Character.isDigit(next) || ".eE".indexOf(next) >= 0);
        double number = Doubles.parseSaturating(Bytes.ofLatin1(text.substring(start, at)));
        if (Double.isNaN(number)) {
            throw errorNear(0);
        }
        return Optional.of(new Operand.Numeric(number));
    }

    /** As in Redis, a backslash keeps a quote from ending the string, but stays in it. */
    private Operand restOfString(char quote) {
        for (int end = at; end < text.length(); end += text.charAt(end) == '\\' ? 2 : 1) {
            if (text.charAt(end) == quote) {
                Operand string = new Operand.Text(text.substring(at, end));
                at = end + 1;
                return string;
            }
        }
        throw errorNear(0);
    }

    private boolean accept(String sign) {
        skip(Character::isWhitespace);
        boolean matches = text.startsWith(sign, at);
        at += matches ? sign.length() : 0;
        return matches;
    }

    private void expect(String sign) {
        if (!accept(sign)) {
            throw unexpected();
        }
    }

    private void skip(IntPredicate test) {
        while (at < text.length() && test.test(text.charAt(at))) {
            at++;
        }
    }

    /** Redis points only at a character that can start nothing, and otherwise quotes the whole expression. */
    private CommandException unexpected() {
        boolean isForeign = at < text.length()
                && !isAlphanumeric(text.charAt(at))
                && "+-*%/!()<>=|&.[\"'".indexOf(text.charAt(at)) < 0;
        return errorNear(isForeign ? at : 0);
    }

    private CommandException errorNear(int position) {
        return CommandException.of("syntax error in FILTER expression near: "
                + text.substring(position, Math.min(text.length(), position + MAX_QUOTED)));
    }

    private static boolean isAlphanumeric(int character) {
        return character <= 'z' && Character.isLetterOrDigit(character);
    }
}
