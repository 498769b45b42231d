package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import java.util.List;

/** The globals of a new interpreter. */
public final class StandardLibrary {
    private StandardLibrary() {}

    public static Library open(Lua lua) {
        LuaTable strings = StringLibrary.open();
        lua.stringMetatable().set("__index", strings).freeze();
        long start = System.nanoTime();
        Library coroutines = new Library();
        for (String name : List.of("create", "resume", "running", "status", "wrap", "yield")) {
            coroutines.function(name, in -> {
                throw lua.error("coroutines are not supported by this server");
            });
        }
        return BaseLibrary.open()
                .constant("string", strings)
                .constant("table", TableLibrary.open())
                .constant("math", new MathLibrary().open())
                .constant("bit", BitLibrary.open())
                .constant("struct", StructLibrary.open())
                .constant("cjson", new JsonLibrary().open())
                .constant("cmsgpack", MessagePackLibrary.open())
                .constant("coroutine", coroutines.table())
                .constant(
                        "os",
                        new Library()
                                .function("clock", in -> (System.nanoTime() - start) / 1e9)
                                .table());
    }
}
