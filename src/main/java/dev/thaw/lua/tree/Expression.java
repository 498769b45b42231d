package dev.thaw.lua.tree;

import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Code that has a value. */
public interface Expression extends Operators.Operand {
    /** A list of values up to this length is made without asking the memory budget, and left to the watchdog. */
    int LONGEST_UNASKED_LIST = 16;

    Object evaluate(Frame frame);

    @Override
    default Optional<String> name() {
        return Optional.empty();
    }

    /** An expression that gives all its values when it is the last of a list: a call, or {@code ...}. */
    interface Multiple extends Expression {
        Object[] evaluateAll(Frame frame);

        @Override
        default Object evaluate(Frame frame) {
            return Values.first(evaluateAll(frame));
        }
    }

    /** An expression that can be assigned to. */
    interface Variable extends Expression {
        void assign(Frame frame, Object value);

        /** Works out now which variable is meant, for a value that comes later. */
        default Consumer<Object> resolve(Frame frame) {
            return value -> assign(frame, value);
        }
    }

    record Constant(Object value) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            return value;
        }
    }

    /** Brackets, which cut several values down to one and make a variable a mere value. */
    record Bracketed(Expression inner) implements Expression {
        @Override
        public Object evaluate(Frame frame) {
            return inner.evaluate(frame);
        }

        @Override
        public Optional<String> name() {
            return inner.name();
        }
    }

    record Varargs() implements Multiple {
        @Override
        public Object[] evaluateAll(Frame frame) {
            int named = frame.closure.prototype().parameters().size();
            return Arrays.copyOfRange(frame.arguments, Math.min(named, frame.arguments.length), frame.arguments.length);
        }
    }

    static Object[] evaluateList(Frame frame, List<Expression> list) {
        if (list.size() > LONGEST_UNASKED_LIST) {
            frame.lua.reserve(MemoryUsage.ofList(list.size()));
        }
        Object[] values = new Object[list.size()];
        for (int i = 0; i < values.length; i++) {
            if (i == values.length - 1 && list.get(i) instanceof Multiple last) {
                Object[] rest = last.evaluateAll(frame);
                // Once for this list, and once for the copy that whoever gets it may make.
                frame.lua.reserve(2 * MemoryUsage.ofList(values.length + rest.length));
                Object[] all = Arrays.copyOf(values, i + rest.length);
                System.arraycopy(rest, 0, all, i, rest.length);
                return all;
            }
            values[i] = list.get(i).evaluate(frame);
        }
        return values;
    }
}
