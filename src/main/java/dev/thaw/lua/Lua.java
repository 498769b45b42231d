package dev.thaw.lua;

import dev.thaw.memory.MemoryBudget;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One interpreter's state: its stack of calls, a watchdog that hears regularly while code runs, and the budget that the
 * code asks before it allocates. A refusal is no {@link LuaError}, so no script can catch it. It has one thread at a time.
 */
public final class Lua implements MemoryBudget {
    /** No operation makes a longer string. */
    public static final int MAX_STRING_LENGTH = 512 * 1024 * 1024;

    private static final int MAX_DEPTH = 20_000;
    private static final int STEPS_PER_WATCH = 1000;

    private final LuaTable stringMetatable = new LuaTable();
    private Runnable watchdog = () -> {};
    private MemoryBudget budget = MemoryBudget.UNLIMITED;
    private @Nullable Activation top;
    private int depth;
    private int stepsLeft;

    public LuaTable stringMetatable() {
        return stringMetatable;
    }

    /** The watchdog may end the run by throwing {@link #abort}. */
    public void watchWith(Runnable watchdog) {
        this.watchdog = watchdog;
        stepsLeft = STEPS_PER_WATCH;
    }

    public void allocateFrom(MemoryBudget budget) {
        this.budget = budget;
    }

    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
    }

    /** Must be called before a string of this length is made, to check the length and ask the memory budget. */
    public void reserveString(long length) {
        checkLength(length);
        reserve(MemoryUsage.ofString(length));
    }

    /**
     * Counts one step of work, and now and then runs the watchdog. Every loop, call and search takes steps, so that any
     * script can be stopped.
     */
    public void step() {
        if (--stepsLeft < 0) {
            stepsLeft = STEPS_PER_WATCH;
            watchdog.run();
        }
    }

    public void enter(Activation call) {
        if (depth >= MAX_DEPTH) {
            throw error("stack overflow");
        }
        step();
        call.setCaller(top);
        top = call;
        depth++;
    }

    public void leave(Activation call) {
        top = call.caller();
        depth--;
    }

    /**
     * The call at a level of the stack. Level 1 is the running Lua function, or the one that called the running
     * built-in.
     */
    public Optional<Activation> activation(int level) {
        Activation call = top;
        for (int i = 1; i < level && call != null; i++) {
            call = call.caller();
        }
        return Optional.ofNullable(call);
    }

    /** Calls a value from Java. */
    public Object[] call(Object callee, Object... arguments) {
        Activation call = new Activation("");
        enter(call);
        int entered = depth;
        try {
            return Operators.callable(this, callee, Operators.UNNAMED).call(this, arguments);
        } catch (StackOverflowError exhausted) {
            throw raise("stack overflow");
        } finally {
            depth = entered;
            leave(call);
        }
    }

    /** An error whose text starts with the position of the running code. */
    public LuaError error(String message) {
        reserve(message.length());
        return raise(where(1) + message);
    }

    public String where(int level) {
        return activation(level)
                .filter(call -> !call.isNative())
                .map(call -> call.position() + ": ")
                .orElse("");
    }

    public LuaError raise(Object value) {
        return new LuaError(value, position(), true);
    }

    /** An error that no script can catch. */
    public LuaError abort(Object value) {
        return new LuaError(value, position(), false);
    }

    public void checkLength(long length) {
        if (length > MAX_STRING_LENGTH) {
            throw error("resulting string too large");
        }
    }

    private String position() {
        Activation call = top;
        while (call != null && call.isNative()) {
            call = call.caller();
        }
        return call == null ? "" : call.position();
    }
}
