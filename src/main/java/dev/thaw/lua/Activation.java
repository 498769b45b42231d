package dev.thaw.lua;

import org.jspecify.annotations.Nullable;

/** A call that is under way, as far as error messages need to know it. */
public class Activation {
    private final String chunk;
    private @Nullable Activation caller;
    private int line;
    private boolean callingMethod;

    /** The chunk is the name of the function's source. A function that is written in Java has none. */
    public Activation(String chunk) {
        this.chunk = chunk;
    }

    /** Notes the line that the function has reached, before anything that may fail. */
    public final void reach(int line) {
        reach(line, false);
    }

    public final void reach(int line, boolean callingMethod) {
        this.line = line;
        this.callingMethod = callingMethod;
    }

    public final boolean isCallingMethod() {
        return callingMethod;
    }

    public final boolean isNative() {
        return chunk.isEmpty();
    }

    /** The chunk and the current line, such as {@code user_script:3}. */
    public final String position() {
        return chunk + ":" + line;
    }

    final @Nullable Activation caller() {
        return caller;
    }

    final void setCaller(@Nullable Activation caller) {
        this.caller = caller;
    }
}
