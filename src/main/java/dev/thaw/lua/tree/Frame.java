package dev.thaw.lua.tree;

import dev.thaw.lua.Activation;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaFunction;
import org.jspecify.annotations.Nullable;

/** One run of a function that is written in Lua. */
public final class Frame extends Activation {
    final Lua lua;
    final Closure closure;

    /** A local's value, or its {@link Cell} if an inner function uses it. */
    final Object[] slots;

    final Object[] arguments;

    /** What is being returned, or else the arguments of the tail call. */
    Object[] results;

    @Nullable
    LuaFunction tailCall;

    Frame(Lua lua, Closure closure, Object[] arguments, Object[] results) {
        super(closure.prototype().chunk());
        this.lua = lua;
        this.closure = closure;
        this.slots = new Object[closure.prototype().slotCount()];
        this.arguments = arguments;
        this.results = results;
    }

    public Closure closure() {
        return closure;
    }
}
