package dev.thaw.lua;

import static dev.thaw.lua.Nil.NIL;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operations of the language in full, with metamethods and errors. */
public final class Operators {
    /** How the source names an operand, as in {@code local 'x'}. */
    public interface Operand {
        Optional<String> name();
    }

    public static final Operand UNNAMED = Optional::empty;

    private static final int MAX_CHAIN = 100;

    private Operators() {}

    public static @Nullable LuaTable metatableOf(Lua lua, Object value) {
        return value instanceof LuaTable table
                ? table.metatable()
                : value instanceof String ? lua.stringMetatable() : null;
    }

    public static Object metamethod(Lua lua, Object value, String event) {
        LuaTable metatable = metatableOf(lua, value);
        return metatable == null ? NIL : metatable.get(event);
    }

    public static LuaFunction callable(Lua lua, Object callee, Operand operand) {
        if (callee instanceof LuaFunction function) {
            return function;
        }
        if (metamethod(lua, callee, "__call") instanceof LuaFunction handler) {
            return (state, arguments) -> handler.call(state, Values.prepend(callee, arguments));
        }
        throw typeError(lua, "call", callee, operand);
    }

    public static Object index(Lua lua, Object object, Object key, Operand operand) {
        Object target = object;
        for (int hops = 0; hops < MAX_CHAIN; hops++) {
            Object value = target instanceof LuaTable table ? table.get(key) : NIL;
            Object handler = value == NIL ? metamethod(lua, target, "__index") : NIL;
            if (handler instanceof LuaFunction) {
                return apply(lua, handler, target, key);
            }
            if (handler == NIL) {
                if (target instanceof LuaTable) {
                    return value;
                }
                throw typeError(lua, "index", target, hops == 0 ? operand : UNNAMED);
            }
            target = handler;
        }
        throw lua.error("loop in gettable");
    }

    public static void assign(Lua lua, Object object, Object key, Object value, Operand operand) {
        Object target = object;
        for (int hops = 0; hops < MAX_CHAIN; hops++) {
            Object handler = metamethod(lua, target, "__newindex");
            if (target instanceof LuaTable table && (handler == NIL || table.isReadOnly() || table.get(key) != NIL)) {
                Optional<String> obstacle = obstacleToSetting(table, key);
                if (obstacle.isPresent()) {
                    throw lua.error(obstacle.get());
                }
                table.set(key, value, lua);
                return;
            }
            if (handler instanceof LuaFunction function) {
                function.call(lua, Values.of(target, key, value));
                return;
            }
            if (handler == NIL) {
                throw typeError(lua, "index", target, hops == 0 ? operand : UNNAMED);
            }
            target = handler;
        }
        throw lua.error("loop in settable");
    }

    public static Optional<String> obstacleToSetting(LuaTable table, Object key) {
        if (table.isReadOnly()) {
            return Optional.of("Attempt to modify a readonly table");
        }
        if (key == NIL || (key instanceof Double number && number.isNaN())) {
            return Optional.of("table index is " + (key == NIL ? "nil" : "NaN"));
        }
        return Optional.empty();
    }

    /** The result of either operand's metamethod, if one has it. */
    public static Optional<Object> binaryMetamethod(Lua lua, String event, Object left, Object right) {
        Object own = metamethod(lua, left, event);
        Object handler = own == NIL ? metamethod(lua, right, event) : own;
        return handler == NIL ? Optional.empty() : Optional.of(apply(lua, handler, left, right));
    }

    public static boolean areEqual(Lua lua, Object left, Object right) {
        return Values.rawEquals(left, right)
                || (left instanceof LuaTable
                        && sharedMetamethod(lua, "__eq", left, right).orElse(false));
    }

    public static boolean isLess(Lua lua, Object left, Object right, boolean orEqual) {
        if (left instanceof Double a && right instanceof Double b) {
            return orEqual ? a <= b : a < b;
        }
        if (left instanceof String a && right instanceof String b) {
            return a.compareTo(b) < (orEqual ? 1 : 0);
        }
        String leftType = Values.typeOf(left);
        String rightType = Values.typeOf(right);
        return sharedMetamethod(lua, orEqual ? "__le" : "__lt", left, right)
                .or(() -> orEqual
                        ? sharedMetamethod(lua, "__lt", right, left).map(greater -> !greater)
                        : Optional.empty())
                .orElseThrow(() -> lua.error("attempt to compare "
                        + (leftType.equals(rightType)
                                ? "two " + leftType + " values"
                                : leftType + " with " + rightType)));
    }

    public static LuaError typeError(Lua lua, String action, Object value, Operand operand) {
        String kind = "a " + Values.typeOf(value) + " value";
        return lua.error("attempt to " + action + " "
                + operand.name().map(name -> name + " (" + kind + ")").orElse(kind));
    }

    private static Optional<Boolean> sharedMetamethod(Lua lua, String event, Object left, Object right) {
        Object handler = metamethod(lua, left, event);
        return handler == NIL || !handler.equals(metamethod(lua, right, event))
                ? Optional.empty()
                : Optional.of(Values.isTrue(apply(lua, handler, left, right)));
    }

    private static Object apply(Lua lua, Object handler, Object left, Object right) {
        return Values.first(callable(lua, handler, UNNAMED).call(lua, Values.of(left, right)));
    }
}
