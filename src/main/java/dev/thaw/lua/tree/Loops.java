package dev.thaw.lua.tree;

import dev.thaw.lua.Nil;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import dev.thaw.lua.tree.Statement.Exit;
import java.util.List;

/** The nodes of the four loops. */
public final class Loops {
    private Loops() {}

    public record While(Expression condition, Statement body, int line) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            Exit exit = Exit.NORMAL;
            while (exit == Exit.NORMAL && Values.isTrue(condition.evaluate(frame))) {
                exit = once(frame, body, line);
            }
            return after(exit);
        }
    }

    public record Repeat(Statement body, Expression until, int line) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            Exit exit;
            do {
                exit = once(frame, body, line);
            } while (exit == Exit.NORMAL && !Values.isTrue(until.evaluate(frame)));
            return after(exit);
        }
    }

    public record Counting(Local counter, Expression start, Expression limit, Expression step, Statement body, int line)
            implements Statement {
        @Override
        public Exit execute(Frame frame) {
            double first = number(frame, start, "initial value");
            double last = number(frame, limit, "limit");
            double stride = number(frame, step, "step");
            Exit exit = Exit.NORMAL;
            for (double value = first;
                    exit == Exit.NORMAL && (stride > 0 ? value <= last : value >= last);
                    value += stride) {
                counter.declare(frame, value);
                exit = once(frame, body, line);
            }
            return after(exit);
        }

        private double number(Frame frame, Expression expression, String role) {
            Double number = Values.toNumber(expression.evaluate(frame));
            if (number == null) {
                frame.reach(line);
                throw frame.lua.error("'for' " + role + " must be a number");
            }
            return number;
        }
    }

    public record Iterating(List<Local> variables, List<Expression> sources, Statement body, int line)
            implements Statement {
        @Override
        public Exit execute(Frame frame) {
            Object[] given = Expression.evaluateList(frame, sources);
            Object state = given.length > 1 ? given[1] : Nil.NIL;
            Object control = given.length > 2 ? given[2] : Nil.NIL;
            Exit exit = Exit.NORMAL;
            while (exit == Exit.NORMAL) {
                frame.reach(line);
                Object[] values = Operators.callable(frame.lua, Values.first(given), Operators.UNNAMED)
                        .call(frame.lua, Values.of(state, control));
                control = Values.first(values);
                Local.declareAll(frame, variables, values);
                exit = control == Nil.NIL ? Exit.BREAK : once(frame, body, line);
            }
            return after(exit);
        }
    }

    private static Exit once(Frame frame, Statement body, int line) {
        frame.reach(line);
        frame.lua.step();
        return body.execute(frame);
    }

    private static Exit after(Exit exit) {
        return exit == Exit.BREAK ? Exit.NORMAL : exit;
    }
}
