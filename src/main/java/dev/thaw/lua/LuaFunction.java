package dev.thaw.lua;

/** Anything that Lua can call. The arguments and results belong to whoever receives them. */
public interface LuaFunction {
    Object[] call(Lua lua, Object[] arguments);
}
