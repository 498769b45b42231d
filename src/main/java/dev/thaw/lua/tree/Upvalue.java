package dev.thaw.lua.tree;

import java.util.Optional;

/** A local of an enclosing function. */
public final class Upvalue extends Capturable {
    private final String name;
    private final int index;

    public Upvalue(String name, int index) {
        this.name = name;
        this.index = index;
    }

    @Override
    public Object evaluate(Frame frame) {
        return cellIn(frame).value;
    }

    @Override
    public void assign(Frame frame, Object value) {
        cellIn(frame).value = value;
    }

    @Override
    Cell cellIn(Frame frame) {
        return frame.closure.upvalues[index];
    }

    @Override
    public Optional<String> name() {
        return Optional.of("upvalue '" + name + "'");
    }
}
