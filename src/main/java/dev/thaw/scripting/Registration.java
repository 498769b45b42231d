package dev.thaw.scripting;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Values;
import dev.thaw.lua.library.Inputs;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** {@code redis.register_function}, and what it has been given while a library loads. */
final class Registration {
    static final String BAD_NAME =
            "Library names can only contain letters, numbers, or underscores(_) and must be at least one character long";

    private static final String SELF = "redis.register_function";

    private final Lua lua;
    private final Map<String, ScriptOrFunction.Function> functions = new LinkedHashMap<>();
    private boolean open = true;

    Registration(Lua lua) {
        this.lua = lua;
    }

    static boolean isName(String name) {
        return name.matches("\\w+");
    }

    List<ScriptOrFunction.Function> close() {
        open = false;
        return List.copyOf(functions.values());
    }

    void register(Inputs in) {
        demand(open, SELF + " can only be called on FUNCTION LOAD command");
        demand(in.count() == 1 || in.count() == 2, "wrong number of arguments to " + SELF);
        ScriptOrFunction.Function function = in.count() == 1
                ? fromTable(in.get(1))
                : new ScriptOrFunction.Function(
                        text(in.get(1), "first argument to"),
                        Set.of(),
                        Optional.empty(),
                        callable(in.get(2), "second argument to"));
        demand(isName(function.name()), BAD_NAME);
        demand(functions.putIfAbsent(function.name(), function) == null, "Function already exists in the library");
    }

    private ScriptOrFunction.Function fromTable(Object argument) {
        demand(
                argument instanceof LuaTable,
                "calling " + SELF
                        + " with a single argument is only applicable to Lua table (representing named arguments).");
        Map<String, Object> named = new HashMap<>();
        ((LuaTable) argument)
                .forEach((key, value) ->
                        named.put(Messages.shortened(Values.describe(key)).toLowerCase(Locale.ROOT), value));
        Optional<String> name = Optional.ofNullable(named.remove("function_name"))
                .map(value -> text(value, "function_name argument given to"));
        Optional<String> description = Optional.ofNullable(named.remove("description"))
                .map(value -> text(value, "description argument given to"));
        Optional<LuaFunction> callback = Optional.ofNullable(named.remove("callback"))
                .map(value -> callable(value, "callback argument given to"));
        Set<ScriptFlag> flags =
                Optional.ofNullable(named.remove("flags")).map(this::flags).orElse(Set.of());
        demand(named.isEmpty(), "unknown argument given to " + SELF);
        demand(name.isPresent(), SELF + " must get a function name argument");
        demand(callback.isPresent(), SELF + " must get a callback argument");
        return new ScriptOrFunction.Function(name.orElseThrow(), flags, description, callback.orElseThrow());
    }

    private Set<ScriptFlag> flags(Object value) {
        demand(value instanceof LuaTable, "flags argument to " + SELF + " must be a table representing function flags");
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        LuaTable labels = (LuaTable) value;
        for (int i = 1; labels.at(i) != Nil.NIL; i++) {
            flags.add(ScriptFlag.labelled(
                            Messages.shortened(Values.describe(labels.at(i))).toLowerCase(Locale.ROOT))
                    .orElseThrow(() -> RedisLibrary.failure(lua, "unknown flag given")));
        }
        return flags;
    }

    private String text(Object value, String role) {
        demand(Values.toText(value) != null, role + " " + SELF + " must be a string");
        return Values.describe(value);
    }

    private LuaFunction callable(Object value, String role) {
        demand(value instanceof LuaFunction, role + " " + SELF + " must be a function");
        return (LuaFunction) value;
    }

    private void demand(boolean condition, String otherwise) {
        RedisLibrary.demand(lua, condition, otherwise);
    }
}
