package dev.thaw.scripting;

import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.tree.Prototype;
import java.util.Optional;
import java.util.Set;

/** Something that can be run: a script or a library's function. */
public sealed interface ScriptOrFunction {
    /** A script's SHA-1, or a function's name. */
    String name();

    /** The declared flags. Empty for a script with no shebang, which is checked command by command instead. */
    Optional<Set<ScriptFlag>> flags();

    record Script(String name, Optional<Set<ScriptFlag>> flags, Prototype code) implements ScriptOrFunction {}

    record Function(String name, Set<ScriptFlag> declared, Optional<String> description, LuaFunction code)
            implements ScriptOrFunction {
        @Override
        public Optional<Set<ScriptFlag>> flags() {
            return Optional.of(declared);
        }
    }
}
