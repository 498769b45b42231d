package dev.thaw.module.json;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import java.util.List;

/**
 * A parsed path. One that does not start with {@code $} is of the legacy dialect, which selects alike, but whose
 * commands answer for one match and fail where there is none.
 */
record JsonPath(String text, boolean isLegacy, List<Step> steps) {
    static final JsonPath DEFAULT = new JsonPath(".", true, List.of());

    sealed interface Step {}

    record Names(List<String> names) implements Step {}

    record Indexes(List<Long> indexes) implements Step {}

    record Slice(long from, long to, long step) implements Step {}

    record Children() implements Step {}

    /** The node itself and all below it. */
    record Descendants() implements Step {}

    /** The children for which a condition holds. */
    record Filtered(Condition condition) implements Step {}

    sealed interface Condition {}

    record AnyOf(List<Condition> conditions) implements Condition {}

    record AllOf(List<Condition> conditions) implements Condition {}

    record Exists(Operand operand) implements Condition {}

    record Comparison(Operand left, Operator operator, Operand right) implements Condition {}

    sealed interface Operand {}

    record Constant(Node node) implements Operand {}

    record Query(boolean fromRoot, List<Step> steps) implements Operand {}

    /** Those of two characters come first, as a parser must try them. */
    enum Operator {
        EQUAL("=="),
        UNEQUAL("!="),
        MATCHES("=~"),
        AT_MOST("<="),
        AT_LEAST(">="),
        LESS("<"),
        GREATER(">");

        final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }
    }

    static JsonPath of(Bytes word) {
        check(word.length() <= PathParser.MAX_LENGTH, "a path is limited to " + PathParser.MAX_LENGTH + " bytes");
        check(word.isUtf8(), "a path must be UTF-8");
        String text = word.text();
        if (text.equals("$") || text.startsWith("$.") || text.startsWith("$[")) {
            return new JsonPath(text, false, new PathParser(text).path());
        }
        return text.equals(".")
                ? DEFAULT
                : new JsonPath(text, true, new PathParser((text.startsWith(".") ? "$" : "$.") + text).path());
    }

    /** The next argument, or the root in the legacy dialect if there is none. */
    static JsonPath nextOrDefault(Arguments args) {
        return args.hasNext() ? of(args.next()) : DEFAULT;
    }

    boolean isRoot() {
        return steps.isEmpty();
    }

    /** Whether each step is one name or one index, so that the path names a place even if nothing is there. */
    boolean isStatic() {
        return steps.stream()
                .allMatch(step -> (step instanceof Names names && names.names.size() == 1)
                        || (step instanceof Indexes indexes && indexes.indexes.size() == 1));
    }
}
