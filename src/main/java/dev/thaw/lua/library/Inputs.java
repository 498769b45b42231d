package dev.thaw.lua.library;

import static dev.thaw.lua.Nil.NIL;

import dev.thaw.lua.Activation;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Values;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The arguments of a built-in, counted from 1. A read that fails throws Lua's error for it. */
public final class Inputs {
    private final Lua lua;
    private final String function;
    private final Object[] values;

    Inputs(Lua lua, String function, Object[] values) {
        this.lua = lua;
        this.function = function;
        this.values = values;
    }

    public Lua lua() {
        return lua;
    }

    public int count() {
        return values.length;
    }

    public Object get(int position) {
        return position <= values.length ? values[position - 1] : NIL;
    }

    public Object[] from(int position) {
        return Arrays.copyOfRange(values, Math.min(position - 1, values.length), values.length);
    }

    public boolean has(int position) {
        return get(position) != NIL;
    }

    /** Any value, even nil, as long as it was given. */
    public Object any(int position) {
        check(position <= values.length, position, "value expected");
        return get(position);
    }

    public double number(int position) {
        return expected(Values.toNumber(get(position)), position, "number");
    }

    public long integer(int position) {
        return (long) number(position);
    }

    public long integer(int position, long otherwise) {
        return has(position) ? integer(position) : otherwise;
    }

    /** An integer that is a key of a table. */
    public int index(int position, int otherwise) {
        return has(position) ? (int) number(position) : otherwise;
    }

    public String text(int position) {
        return expected(Values.toText(get(position)), position, "string");
    }

    public LuaTable table(int position) {
        return expected(get(position) instanceof LuaTable table ? table : null, position, "table");
    }

    public LuaTable writableTable(int position) {
        if (table(position).isReadOnly()) {
            throw lua.raise("Attempt to modify a readonly table");
        }
        return table(position);
    }

    public LuaFunction function(int position) {
        return expected(get(position) instanceof LuaFunction callable ? callable : null, position, "function");
    }

    public void check(boolean condition, int position, String problem) {
        if (!condition) {
            throw bad(position, problem);
        }
    }

    public LuaError bad(int position, String problem) {
        Optional<Activation> caller = lua.activation(1).filter(call -> !call.isNative());
        int shown = caller.filter(Activation::isCallingMethod).isPresent() ? position - 1 : position;
        String name = caller.isPresent() ? function : "?";
        return lua.error(
                (shown == 0 ? "calling '" + name + "' on bad self" : "bad argument #" + shown + " to '" + name + "'")
                        + " (" + problem + ")");
    }

    private <T> T expected(@Nullable T value, int position, String type) {
        if (value == null) {
            throw bad(
                    position,
                    type + " expected, got " + (position > values.length ? "no value" : Values.typeOf(get(position))));
        }
        return value;
    }
}
