package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import dev.thaw.command.CommandException;
import dev.thaw.module.json.JsonPath.Condition;
import dev.thaw.module.json.JsonPath.Operand;
import dev.thaw.module.json.JsonPath.Operator;
import dev.thaw.module.json.JsonPath.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * RedisJSON's paths, which are not those of RFC 9535. Spaces may stand between any two parts.
 *
 * <pre>
 * path:       $ step...
 * step:       .name   .*   ..name   ..*   [selector]   .[selector]   ..[selector]
 * selector:   *   "name","name"...   index,index...   from:to:step   ?condition
 * condition:  test   (condition)   condition &amp;&amp; condition   condition || condition
 * test:       operand   operand operator operand
 * operand:    @ step...   $ step...   number   "string"   true   false   null
 * </pre>
 */
final class PathParser {
    static final int MAX_LENGTH = 64 * 1024;

    private static final int MAX_NESTING = 32;
    private static final String NAME_SYMBOLS = "-_`~+#%$^/:";
    private static final Pattern INTEGER = Pattern.compile("-?(?:[1-9]\\d*+|0)");
    private static final Pattern DECIMAL = Pattern.compile("-?(?:[1-9]\\d*+|0)(\\.\\d++)?");

    private final String text;
    private int position;
    private int nesting;

    PathParser(String text) {
        this.text = text;
    }

    List<Step> path() {
        expect("$");
        List<Step> steps = steps();
        skipSpaces();
        failUnless(position == text.length(), "a dot or a bracket");
        return steps;
    }

    private List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        while (true) {
            if (accept("..")) {
                steps.add(new JsonPath.Descendants());
                steps.add(afterDot());
            } else if (accept(".") || isNext("[") || (steps.isEmpty() && (isNext("*") || isAtName()))) {
                steps.add(afterDot());
            } else {
                return steps;
            }
        }
    }

    private Step afterDot() {
        if (accept("[")) {
            Step step = selector();
            expect("]");
            return step;
        }
        if (accept("*")) {
            return new JsonPath.Children();
        }
        int start = position;
        while (isAtName()) {
            position++;
        }
        failUnless(position > start, "a name, * or a bracket");
        return new JsonPath.Names(List.of(text.substring(start, position)));
    }

    private Step selector() {
        if (accept("*")) {
            return new JsonPath.Children();
        }
        if (accept("?")) {
            return new JsonPath.Filtered(condition());
        }
        if (isAtString()) {
            return new JsonPath.Names(list(",", this::string));
        }
        List<Long> indexes = isNext(":") ? List.of(0L) : list(",", this::integer);
        if (indexes.size() > 1 || !accept(":")) {
            return new JsonPath.Indexes(indexes);
        }
        long to = isNext(":") || isNext("]") ? Long.MAX_VALUE : integer();
        long step = accept(":") && !isNext("]") ? integer() : 1;
        failUnless(step > 0, "a step above 0");
        return new JsonPath.Slice(indexes.get(0), to, step);
    }

    private Condition condition() {
        check(++nesting <= MAX_NESTING, "the filters of a path may be nested " + MAX_NESTING + " deep");
        Condition condition = new JsonPath.AnyOf(list("||", () -> new JsonPath.AllOf(list("&&", this::test))));
        nesting--;
        return condition;
    }

    private Condition test() {
        if (accept("(")) {
            Condition inner = condition();
            expect(")");
            return inner;
        }
        Operand left = operand();
        for (Operator operator : Operator.values()) {
            if (accept(operator.symbol)) {
                return new JsonPath.Comparison(left, operator, operand());
            }
        }
        return new JsonPath.Exists(left);
    }

    private Operand operand() {
        boolean fromRoot = accept("$");
        return fromRoot || accept("@") ? new JsonPath.Query(fromRoot, steps()) : new JsonPath.Constant(constant());
    }

    private Node constant() {
        if (isAtString()) {
            return new Node.Text(string());
        }
        if (accept("null")) {
            return Node.Null.VALUE;
        }
        boolean isTrue = accept("true");
        if (isTrue || accept("false")) {
            return new Node.Bool(isTrue);
        }
        Bytes digits = take(DECIMAL, "a path, a number, a string, true, false or null");
        OptionalLong whole = Integers.parse(digits);
        return whole.isPresent()
                ? new Node.Whole(whole.getAsLong())
                : new Node.Fraction(Doubles.parseSaturating(digits));
    }

    /** One that is too large for 64 bits is beyond the end of any array anyway. */
    private long integer() {
        return (long) Doubles.parseSaturating(take(INTEGER, "an index, a name in quotes, *, a slice or a filter"));
    }

    /** A backslash may stand only before the quote that encloses the string, or before another. */
    private String string() {
        failUnless(isAtString(), "a name in quotes");
        char quote = text.charAt(position++);
        StringBuilder content = new StringBuilder();
        for (char next = nextInString(); next != quote; next = nextInString()) {
            char meant = next == '\\' ? nextInString() : next;
            failUnless(next != '\\' || meant == quote || meant == '\\', "a quote or a backslash after a backslash");
            content.append(meant);
        }
        return content.toString();
    }

    private char nextInString() {
        failUnless(position < text.length(), "the end of the string");
        return text.charAt(position++);
    }

    private <T> List<T> list(String separator, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(separator));
        return items;
    }

    private Bytes take(Pattern pattern, String expected) {
        skipSpaces();
        Matcher found = pattern.matcher(text).region(position, text.length());
        failUnless(found.lookingAt(), expected);
        position = found.end();
        return Bytes.of(found.group());
    }

    private boolean isAtName() {
        char next = position < text.length() ? text.charAt(position) : ' ';
        return (next < 0x80 && Character.isLetterOrDigit(next)) || NAME_SYMBOLS.indexOf(next) >= 0;
    }

    private boolean isAtString() {
        return isNext("\"") || isNext("'");
    }

    private boolean isNext(String symbol) {
        skipSpaces();
        return text.startsWith(symbol, position);
    }

    private boolean accept(String symbol) {
        boolean isNext = isNext(symbol);
        position += isNext ? symbol.length() : 0;
        return isNext;
    }

    private void expect(String symbol) {
        failUnless(accept(symbol), symbol);
    }

    private void skipSpaces() {
        while (text.startsWith(" ", position)) {
            position++;
        }
    }

    private void failUnless(boolean condition, String expected) {
        if (!condition) {
            throw CommandException.exactly(
                    "Error occurred at position " + position + " of the path, expected " + expected);
        }
    }
}
