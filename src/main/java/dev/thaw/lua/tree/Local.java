package dev.thaw.lua.tree;

import dev.thaw.lua.Nil;
import java.util.List;
import java.util.Optional;

/** A local variable. */
public final class Local extends Capturable {
    private final String name;
    private final int slot;
    private boolean captured;

    public Local(String name, int slot) {
        this.name = name;
        this.slot = slot;
    }

    static void declareAll(Frame frame, List<Local> locals, Object[] values) {
        for (int i = 0; i < locals.size(); i++) {
            locals.get(i).declare(frame, i < values.length ? values[i] : Nil.NIL);
        }
    }

    public boolean isNamed(String wanted) {
        return name.equals(wanted);
    }

    /** The parser calls this on finding a use in an inner function, which may be after other uses. */
    public void markCaptured() {
        captured = true;
    }

    /** Each run of a declaration makes a new variable, so that closures made in a loop do not share one. */
    void declare(Frame frame, Object value) {
        frame.slots[slot] = captured ? new Cell(value) : value;
    }

    @Override
    public Object evaluate(Frame frame) {
        return captured ? cellIn(frame).value : frame.slots[slot];
    }

    @Override
    public void assign(Frame frame, Object value) {
        if (captured) {
            cellIn(frame).value = value;
        } else {
            frame.slots[slot] = value;
        }
    }

    @Override
    Cell cellIn(Frame frame) {
        return (Cell) frame.slots[slot];
    }

    @Override
    public Optional<String> name() {
        return Optional.of("local '" + name + "'");
    }
}
