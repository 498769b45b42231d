package dev.thaw.lua.syntax;

import dev.thaw.lua.tree.Capturable;
import dev.thaw.lua.tree.Index;
import dev.thaw.lua.tree.Invocation;
import dev.thaw.lua.tree.Local;
import dev.thaw.lua.tree.Prototype;
import dev.thaw.lua.tree.Statement;
import dev.thaw.lua.tree.Upvalue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the parser knows of the function that it is in: its variables, and whether it could run for long. */
final class FunctionScope {
    private static final int MAX_LOCALS = 200;

    // Built-ins that neither search with patterns nor lead to other code being run.
    private static final Pattern BRIEF_BUILT_IN = Pattern.compile(
            "(redis|server|math|bit|cjson|cmsgpack|struct|os)\\.\\w+|string\\.(byte|char|format|len|lower|rep|reverse|sub|upper)"
                    + "|table\\.(concat|getn|insert|maxn|remove)|assert|error|next|rawequal|rawget|select|tonumber|tostring|type|unpack");

    private final @Nullable FunctionScope outer;
    private final List<Local> visible = new ArrayList<>();
    private final Map<Capturable, Upvalue> upvalues = new LinkedHashMap<>();
    private int slotCount;
    private int loopDepth;
    private boolean variadic;
    private boolean straight = true;

    FunctionScope(@Nullable FunctionScope outer) {
        this.outer = outer;
    }

    List<Local> declare(List<String> names, Lexer tokens) {
        if (visible.size() + names.size() > MAX_LOCALS) {
            throw tokens.error("function has more than " + MAX_LOCALS + " local variables");
        }
        int first = visible.size();
        names.forEach(name -> visible.add(new Local(name, visible.size())));
        slotCount = Math.max(slotCount, visible.size());
        return List.copyOf(visible.subList(first, visible.size()));
    }

    /** Parses something whose locals end with it. */
    <T> T scoped(Supplier<T> part) {
        int before = visible.size();
        T result = part.get();
        visible.subList(before, visible.size()).clear();
        return result;
    }

    <T> T loop(Supplier<T> part) {
        straight = false;
        loopDepth++;
        T result = scoped(part);
        loopDepth--;
        return result;
    }

    boolean isInLoop() {
        return loopDepth > 0;
    }

    boolean isVariadic() {
        return variadic;
    }

    void markVariadic() {
        variadic = true;
    }

    void noteCall(Invocation call) {
        straight &= call.method() == null
                && call.callee() instanceof Index index
                && index.globalPath().filter(BRIEF_BUILT_IN.asMatchPredicate()).isPresent();
    }

    /** The local or upvalue with this name, or null for a global. */
    @Nullable
    Capturable resolve(String name) {
        for (int i = visible.size() - 1; i >= 0; i--) {
            if (visible.get(i).isNamed(name)) {
                return visible.get(i);
            }
        }
        Capturable enclosing = outer == null ? null : outer.resolve(name);
        if (enclosing instanceof Local local) {
            local.markCaptured();
        }
        return enclosing == null
                ? null
                : upvalues.computeIfAbsent(enclosing, unused -> new Upvalue(name, upvalues.size()));
    }

    // Builds the function. One with upvalues may run for long, since an upvalue may be a table whose metamethods some
    // earlier call has set.
    Prototype finish(String chunk, List<Local> parameters, Statement body) {
        return new Prototype(
                chunk, parameters, slotCount, List.copyOf(upvalues.keySet()), body, straight && upvalues.isEmpty());
    }
}
