package dev.thaw.lua.library;

import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Values;
import java.util.function.Consumer;
import java.util.function.Function;

/** Builds the table of one library's built-in functions. */
public final class Library {
    private final LuaTable table = new LuaTable();

    public LuaTable table() {
        return table;
    }

    public Library constant(String name, Object value) {
        table.set(name, value);
        return this;
    }

    /** A built-in with one result. */
    public Library function(String name, Function<Inputs, Object> body) {
        return multiple(name, in -> Values.of(body.apply(in)));
    }

    public Library multiple(String name, Function<Inputs, Object[]> body) {
        return constant(name, builtIn(name, body));
    }

    /** A built-in with no result. */
    public Library procedure(String name, Consumer<Inputs> body) {
        return multiple(name, in -> {
            body.accept(in);
            return Values.of();
        });
    }

    public static LuaFunction builtIn(String name, Function<Inputs, Object[]> body) {
        return (lua, arguments) -> body.apply(new Inputs(lua, name, arguments));
    }
}
