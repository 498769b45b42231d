package dev.thaw.lua.tree;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import java.util.Locale;

/** The nodes of the operators. */
public final class Operations {
    public enum Sign {
        ADD,
        SUB,
        MUL,
        DIV,
        MOD,
        POW,
        UNM;

        double apply(double left, double right) {
            return switch (this) {
                case ADD -> left + right;
                case SUB -> left - right;
                case MUL -> left * right;
                case DIV -> left / right;
                case MOD -> left - Math.floor(left / right) * right;
                case POW -> Math.pow(left, right);
                case UNM -> -left;
            };
        }
    }

    private Operations() {}

    /** An arithmetic operation. The right operand of a negation is not evaluated. */
    public record Calculation(Sign sign, Expression left, Expression right, int line) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object a = left.evaluate(frame);
            Object b = sign == Sign.UNM ? a : right.evaluate(frame);
            Double x = Values.toNumber(a);
            Double y = Values.toNumber(b);
            if (x != null && y != null) {
                return sign.apply(x, y);
            }
            frame.reach(line);
            return Operators.binaryMetamethod(frame.lua, "__" + sign.name().toLowerCase(Locale.ROOT), a, b)
                    .orElseThrow(() -> Operators.typeError(
                            frame.lua, "perform arithmetic on", x == null ? a : b, x == null ? left : right));
        }
    }

    public record Concatenation(Expression left, Expression right, int line) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object a = left.evaluate(frame);
            Object b = right.evaluate(frame);
            String start = Values.toText(a);
            String end = Values.toText(b);
            frame.reach(line);
            if (start != null && end != null) {
                frame.lua.reserveString((long) start.length() + end.length());
                return start.concat(end);
            }
            return Operators.binaryMetamethod(frame.lua, "__concat", a, b)
                    .orElseThrow(() -> Operators.typeError(
                            frame.lua, "concatenate", start == null ? a : b, start == null ? left : right));
        }
    }

    public record Equality(Expression left, Expression right, boolean wanted, int line) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object a = left.evaluate(frame);
            Object b = right.evaluate(frame);
            frame.reach(line);
            return Operators.areEqual(frame.lua, a, b) == wanted;
        }
    }

    public record Ordering(Expression left, Expression right, boolean greater, boolean orEqual, int line)
            implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object a = left.evaluate(frame);
            Object b = right.evaluate(frame);
            frame.reach(line);
            return Operators.isLess(frame.lua, greater ? b : a, greater ? a : b, orEqual);
        }
    }

    /** {@code or} stops at a true value, and {@code and} at a false one. */
    public record Logic(Expression left, Expression right, boolean stopsAt) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object first = left.evaluate(frame);
            return Values.isTrue(first) == stopsAt ? first : right.evaluate(frame);
        }
    }

    public record Not(Expression operand) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            return !Values.isTrue(operand.evaluate(frame));
        }
    }

    public record Length(Expression operand, int line) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            Object value = operand.evaluate(frame);
            if (value instanceof String text) {
                return (double) text.length();
            }
            if (value instanceof LuaTable table) {
                return (double) table.length();
            }
            frame.reach(line);
            throw Operators.typeError(frame.lua, "get length of", value, operand);
        }
    }
}
