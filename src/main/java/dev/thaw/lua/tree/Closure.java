package dev.thaw.lua.tree;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;

/** A function that is written in Lua, with the variables and the globals that it sees. */
public final class Closure implements LuaFunction {
    private static final Object[] NOTHING = {};

    final Cell[] upvalues;
    private final Prototype prototype;
    private LuaTable environment;

    Closure(Prototype prototype, Cell[] upvalues, LuaTable environment) {
        this.prototype = prototype;
        this.upvalues = upvalues;
        this.environment = environment;
    }

    public Prototype prototype() {
        return prototype;
    }

    public LuaTable environment() {
        return environment;
    }

    public void setEnvironment(LuaTable environment) {
        this.environment = environment;
    }

    /** A tail call is made from here, once its caller's frame has gone, so any number of them fit on the stack. */
    @Override
    public Object[] call(Lua lua, Object[] arguments) {
        Frame frame = run(lua, arguments);
        while (frame.tailCall instanceof Closure next) {
            frame = next.run(lua, frame.results);
        }
        return frame.results;
    }

    private Frame run(Lua lua, Object[] arguments) {
        Frame frame = new Frame(lua, this, arguments, NOTHING);
        Local.declareAll(frame, prototype.parameters(), arguments);
        lua.enter(frame);
        try {
            prototype.body().execute(frame);
        } finally {
            lua.leave(frame);
        }
        return frame;
    }
}
