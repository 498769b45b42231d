package dev.thaw.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.lua.library.Library;
import dev.thaw.lua.library.StandardLibrary;
import dev.thaw.lua.syntax.Parser;
import dev.thaw.lua.tree.Prototype;

/** The Jazzer target of the Lua parser and what it makes: any source runs, or fails with a Lua error. */
public final class LuaFuzzer {
    private LuaFuzzer() {}

    public static void fuzzerTestOneInput(byte[] source) {
        Lua lua = new Lua();
        try {
            Prototype code = Parser.parse(new String(source, ISO_8859_1), "fuzz", lua);
            Library globals = StandardLibrary.open(lua);
            lua.watchWith(() -> {
                throw lua.abort("long enough");
            });
            lua.call(code.in(globals.table()));
        } catch (LuaError | OutOfMemoryError refusal) {
            // The server answers either with an error.
        }
    }
}
