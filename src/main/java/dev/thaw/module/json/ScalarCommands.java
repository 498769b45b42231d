package dev.thaw.module.json;

import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.DENYOOM;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;

/** The commands on numbers, strings and booleans. */
final class ScalarCommands {
    static final Family FAMILY = Family.of(
            Group.JSON,
            arithmetic("NUMINCRBY", Math::addExact, Double::sum).summary("Adds to the numbers at a path."),
            arithmetic("NUMMULTBY", Math::multiplyExact, (a, b) -> a * b).summary("Multiplies the numbers at a path."),
            arithmetic("NUMPOWBY", ScalarCommands::power, Math::pow)
                    .summary("Raises the numbers at a path to a power."),
            JsonCall.write("TOGGLE", "key path", 3, ScalarCommands::toggle).summary("Flips the booleans at a path."),
            JsonCall.write("STRAPPEND", "key [path] value", -3, ScalarCommands::append)
                    .flags(DENYOOM)
                    .summary("Appends to the strings at a path, and gives their lengths."),
            JsonCall.read("STRLEN", "key [path]", -2, ScalarCommands::length)
                    .summary("Gives the lengths in bytes of the strings at a path."));

    private ScalarCommands() {}

    private static CommandBuilder arithmetic(String name, LongBinaryOperator exact, DoubleBinaryOperator inexact) {
        return JsonCall.write(name, "key path value", 4, call -> {
            Bytes key = call.args().next();
            JsonPath path = JsonPath.of(call.args().next());
            Bytes operand = call.args().next();
            call.changeEach(
                    key,
                    path,
                    Node.Numeric.class,
                    (update, match, number) -> {
                        Node result = calculate(number, call.parse(operand), exact, inexact);
                        update.set(match, result);
                        return Optional.of(result);
                    },
                    results -> replyWithNumbers(call, path, results));
        });
    }

    private static Node calculate(
            Node.Numeric number, Node operand, LongBinaryOperator exact, DoubleBinaryOperator inexact) {
        if (!(operand instanceof Node.Numeric other)) {
            throw CommandException.exactly("bad input number");
        }
        if (number instanceof Node.Whole left && other instanceof Node.Whole right) {
            try {
                return new Node.Whole(exact.applyAsLong(left.value(), right.value()));
            } catch (ArithmeticException overflow) {
                throw CommandException.of("numeric overflow").causedByData();
            }
        }
        double result = inexact.applyAsDouble(number.asDouble(), other.asDouble());
        checkData(Double.isFinite(result), "result is not a number");
        return new Node.Fraction(result);
    }

    private static long power(long base, long exponent) {
        // Any base but 0, 1 and -1 overflows within 64 steps, and for those only the exponent's parity counts.
        long steps = Math.toIntExact(exponent) > Long.SIZE ? Long.SIZE + exponent % 2 : exponent;
        if (steps < 0) {
            throw new ArithmeticException("An integer has no negative power.");
        }
        return LongStream.range(0, steps).reduce(1, (product, step) -> Math.multiplyExact(product, base));
    }

    private static void replyWithNumbers(JsonCall call, JsonPath path, List<JsonCall.Result> results) {
        List<Node> numbers = results.stream()
                .map(result -> result.value().orElse(Node.Null.VALUE))
                .toList();
        if (call.isResp3()) {
            call.replyForEach(numbers, Node.class, number -> ReplyFormat.writeScalar(number, call.reply()));
        } else if (path.isLegacy()) {
            call.replier(
                            path,
                            "does not contains a number",
                            number -> call.reply().bulk(call.print(number)))
                    .accept(results);
        } else {
            call.reply().bulk(call.print(new Node.Array(numbers)));
        }
    }

    private static void toggle(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.of(call.args().next());
        call.changeEach(
                key,
                path,
                Node.Bool.class,
                (update, match, bool) -> {
                    Node flipped = new Node.Bool(!bool.value());
                    update.set(match, flipped);
                    return Optional.of(flipped);
                },
                call.replier(path, "not a bool", flipped -> {
                    if (path.isLegacy()) {
                        call.reply().bulk(call.print(flipped));
                    } else {
                        call.reply().flag(((Node.Bool) flipped).value());
                    }
                }));
    }

    private static void append(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = call.args().remaining() > 1 ? JsonPath.of(call.args().next()) : JsonPath.DEFAULT;
        Bytes suffix = call.args().next();
        call.changeEach(
                key,
                path,
                Node.Text.class,
                (update, match, text) -> {
                    if (!(call.parse(suffix) instanceof Node.Text added)) {
                        throw JsonCall.wrongType("string");
                    }
                    Node.Text longer = new Node.Text(text.value() + added.value());
                    update.set(match, longer);
                    return Optional.of(new Node.Whole(longer.length()));
                },
                call.lengths(path, "not a string"));
    }

    private static void length(JsonCall call) {
        Bytes key = call.args().next();
        JsonPath path = JsonPath.nextOrDefault(call.args());
        Optional<List<Node>> nodes = call.open(key).map(document -> document.nodesAt(path));
        if (!path.isLegacy()) {
            call.replyForEach(
                    nodes.orElseThrow(JsonCall::noSuchKey),
                    Node.Text.class,
                    text -> call.reply().integer(text.length()));
        } else if (nodes.isEmpty()) {
            call.reply().nil();
        } else if (InspectionCommands.firstOf(nodes.get()) instanceof Node.Text text) {
            call.reply().integer(text.length());
        } else {
            throw JsonCall.wrongType("string");
        }
    }
}
