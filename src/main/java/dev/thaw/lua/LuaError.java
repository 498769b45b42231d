package dev.thaw.lua;

/** A Lua error, which may be any value. */
public final class LuaError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Object value;
    private final String position;
    private final boolean catchable;

    /** The position is that of the innermost Lua code, or empty if none was running. */
    public LuaError(Object value, String position, boolean catchable) {
        super(value instanceof String text ? text : null, null, false, false);
        this.value = value;
        this.position = position;
        this.catchable = catchable;
    }

    public Object value() {
        return value;
    }

    public String position() {
        return position;
    }

    /** False if {@code pcall} must let it through. */
    public boolean isCatchable() {
        return catchable;
    }
}
