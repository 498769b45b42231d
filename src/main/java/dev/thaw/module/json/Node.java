package dev.thaw.module.json;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A value in a document. Only arrays and objects change in place, and only they are equal by identity. */
sealed interface Node {

    /** What JSON.TYPE answers. */
    String typeName();

    /** About how many bytes of heap this and all below it take, and no less than its text. */
    default long weight() {
        return 32;
    }

    /** How many arrays and objects lie inside one another here. */
    default int depth() {
        return 0;
    }

    default Node copy() {
        return this;
    }

    /** Equality of contents, in which an integer is never a fraction, and the order of members means nothing. */
    default boolean isSameAs(Node other) {
        return equals(other);
    }

    enum Null implements Node {
        VALUE;

        @Override
        public String typeName() {
            return "null";
        }
    }

    record Bool(boolean value) implements Node {
        @Override
        public String typeName() {
            return "boolean";
        }
    }

    sealed interface Numeric extends Node {
        double asDouble();

        @Override
        default String typeName() {
            return this instanceof Fraction ? "number" : "integer";
        }

        /** An integer for as long as 64 bits hold it. */
        static Numeric of(BigInteger number) {
            if (number.bitLength() < Long.SIZE) {
                return new Whole(number.longValue());
            }
            return number.signum() > 0 && number.bitLength() == Long.SIZE
                    ? new Unsigned(number)
                    : Fraction.of(number.doubleValue());
        }
    }

    record Whole(long value) implements Numeric {
        @Override
        public double asDouble() {
            return (double) value;
        }
    }

    /** An integer from 2^63 up to 2^64. It keeps its digits, but counts as a fraction in arithmetic. */
    record Unsigned(BigInteger value) implements Numeric {
        @Override
        public double asDouble() {
            return value.doubleValue();
        }
    }

    record Fraction(double asDouble) implements Numeric {
        static Fraction of(double number) {
            require(Double.isFinite(number), "number out of range");
            return new Fraction(number);
        }

        @Override
        public boolean isSameAs(Node other) {
            return other instanceof Fraction fraction && fraction.asDouble == asDouble;
        }
    }

    record Text(String value) implements Node {
        static long weightOf(String text) {
            long weight = 64;
            for (int i = 0; i < text.length(); i++) {
                char unit = text.charAt(i);
                weight += unit < ' ' ? 6 : unit < 0x80 ? 1 : 3;
            }
            return weight;
        }

        @Override
        public String typeName() {
            return "string";
        }

        @Override
        public long weight() {
            return weightOf(value);
        }

        /** In bytes of UTF-8. */
        int length() {
            return Bytes.of(value).length();
        }
    }

    final class Array implements Node {
        final List<Node> items;

        Array(Collection<Node> items) {
            this.items = new ArrayList<>(items);
        }

        @Override
        public String typeName() {
            return "array";
        }

        @Override
        public long weight() {
            long weight = 80;
            for (Node item : items) {
                weight += item.weight();
            }
            return weight;
        }

        @Override
        public int depth() {
            return depthAround(items);
        }

        @Override
        public Array copy() {
            Array copy = new Array(items);
            copy.items.replaceAll(Node::copy);
            return copy;
        }

        @Override
        public boolean isSameAs(Node other) {
            return other instanceof Array array
                    && array.items.size() == items.size()
                    && IntStream.range(0, items.size())
                            .allMatch(i -> items.get(i).isSameAs(array.items.get(i)));
        }
    }

    final class Members implements Node {
        final Map<String, Node> byName = new LinkedHashMap<>();

        static long weightOf(String name, Node value) {
            return Text.weightOf(name) + 32 + value.weight();
        }

        @Override
        public String typeName() {
            return "object";
        }

        @Override
        public long weight() {
            long weight = 150;
            for (Map.Entry<String, Node> member : byName.entrySet()) {
                weight += weightOf(member.getKey(), member.getValue());
            }
            return weight;
        }

        @Override
        public int depth() {
            return depthAround(byName.values());
        }

        @Override
        public Members copy() {
            Members copy = new Members();
            byName.forEach((name, value) -> copy.byName.put(name, value.copy()));
            return copy;
        }

        @Override
        public boolean isSameAs(Node other) {
            return other instanceof Members object
                    && object.byName.keySet().equals(byName.keySet())
                    && byName.entrySet().stream()
                            .allMatch(member ->
                                    member.getValue().isSameAs(requireNonNull(object.byName.get(member.getKey()))));
        }
    }

    private static int depthAround(Collection<Node> children) {
        int deepest = 0;
        for (Node child : children) {
            deepest = Math.max(deepest, child.depth());
        }
        return 1 + deepest;
    }
}
