package dev.thaw.lua.tree;

import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code callee(arguments)}, or with a method's name {@code callee:method(arguments)}. */
public record Invocation(Expression callee, @Nullable String method, List<Expression> arguments, int line)
        implements Expression.Multiple {
    @Override
    public Object[] evaluateAll(Frame frame) {
        return invoke(frame, false);
    }

    /**
     * Makes the call. In a tail position, a function that is written in Lua is instead left in the frame, and its
     * arguments are returned.
     */
    Object[] invoke(Frame frame, boolean inTailPosition) {
        Object target = callee.evaluate(frame);
        Object function = target;
        if (method != null) {
            frame.reach(line);
            function = Operators.index(frame.lua, target, method, callee);
        }
        Object[] values = Expression.evaluateList(frame, arguments);
        values = method == null ? values : Values.prepend(target, values);
        frame.reach(line, method != null);
        LuaFunction callable = Operators.callable(
                frame.lua, function, method == null ? callee : () -> Optional.of("method '" + method + "'"));
        if (inTailPosition && callable instanceof Closure) {
            frame.tailCall = callable;
            return values;
        }
        return callable.call(frame.lua, values);
    }
}
