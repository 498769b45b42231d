package dev.thaw.lua.tree;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import java.util.Arrays;
import java.util.List;

/**
 * A function's code.
 *
 * @param captures the variables of the enclosing function that become its upvalues
 * @param straight whether it has no loop, and calls only built-ins that must return soon
 */
public record Prototype(
        String chunk,
        List<Local> parameters,
        int slotCount,
        List<Capturable> captures,
        Statement body,
        boolean straight)
        implements Expression {
    /** Makes a closure. */
    @Override
    public Object evaluate(Frame frame) {
        frame.lua.reserve(MemoryUsage.VALUE + MemoryUsage.ofList(captures.size()));
        Cell[] upvalues = new Cell[captures.size()];
        Arrays.setAll(upvalues, i -> captures.get(i).cellIn(frame));
        return new Closure(this, upvalues, frame.closure.environment());
    }

    /** The function that a whole chunk is. */
    public Closure in(LuaTable environment) {
        return new Closure(this, new Cell[0], environment);
    }
}
