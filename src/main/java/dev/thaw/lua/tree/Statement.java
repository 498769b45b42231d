package dev.thaw.lua.tree;

import dev.thaw.lua.Nil;
import dev.thaw.lua.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Code that is run for what it does. */
public interface Statement {
    /** How a statement ended. */
    enum Exit {
        NORMAL,
        BREAK,
        RETURN
    }

    Exit execute(Frame frame);

    record Block(List<Statement> statements) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            Exit exit = Exit.NORMAL;
            for (int i = 0; i < statements.size() && exit == Exit.NORMAL; i++) {
                exit = statements.get(i).execute(frame);
            }
            return exit;
        }
    }

    record Declaration(List<Local> locals, List<Expression> values) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            if (locals.size() == 1 && values.size() == 1) {
                locals.get(0).declare(frame, values.get(0).evaluate(frame));
            } else {
                Local.declareAll(frame, locals, Expression.evaluateList(frame, values));
            }
            return Exit.NORMAL;
        }
    }

    record Assignment(List<Expression.Variable> targets, List<Expression> values) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            if (targets.size() == 1 && values.size() == 1) {
                targets.get(0).resolve(frame).accept(values.get(0).evaluate(frame));
                return Exit.NORMAL;
            }
            List<Consumer<Object>> places = new ArrayList<>();
            targets.forEach(target -> places.add(target.resolve(frame)));
            Object[] results = Expression.evaluateList(frame, values);
            for (int i = places.size() - 1; i >= 0; i--) {
                places.get(i).accept(i < results.length ? results[i] : Nil.NIL);
            }
            return Exit.NORMAL;
        }
    }

    record Evaluation(Invocation call) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            call.evaluateAll(frame);
            return Exit.NORMAL;
        }
    }

    /** There is a branch for each condition, and then one for {@code else}. */
    record If(List<Expression> conditions, List<Statement> branches) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            int chosen = 0;
            while (chosen < conditions.size()
                    && !Values.isTrue(conditions.get(chosen).evaluate(frame))) {
                chosen++;
            }
            return branches.get(chosen).execute(frame);
        }
    }

    record Return(List<Expression> values) implements Statement {
        @Override
        public Exit execute(Frame frame) {
            frame.results = values.size() == 1 && values.get(0) instanceof Invocation call
                    ? call.invoke(frame, true)
                    : Expression.evaluateList(frame, values);
            return Exit.RETURN;
        }
    }
}
