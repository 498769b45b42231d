package dev.thaw.scripting;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Values;
import dev.thaw.lua.library.Library;
import dev.thaw.lua.library.StandardLibrary;
import dev.thaw.lua.syntax.Parser;
import dev.thaw.lua.tree.Closure;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.RespWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;

/** The interpreter, with globals that no script can change and that lead nowhere outside. */
final class Sandbox {
    private static final Duration LOAD_TIMEOUT = Duration.ofMillis(500);

    private final LongSupplier nanos;
    private final Lua lua = new Lua();
    private final RedisLibrary redis = new RedisLibrary();
    private final LuaTable globals;

    // The globals of libraries. It is empty, and passes each read on: while one loads, to less than the usual globals.
    private final LuaTable libraryGlobals;

    Sandbox(LongSupplier nanos) {
        this.nanos = nanos;
        LuaTable api = redis.open();
        globals = sealed(StandardLibrary.open(lua)
                .constant("redis", api)
                .constant("server", api)
                .table());
        libraryGlobals =
                new LuaTable().setMetatable(LuaTable.of("__index", globals)).freeze();
    }

    /** Whether a script is certain to end soon, or else in a command that would take as long outside a script. */
    boolean isBrief(ScriptOrFunction script) {
        if (script instanceof ScriptOrFunction.Script plain) {
            return plain.code().straight();
        }
        return ((ScriptOrFunction.Function) script).code() instanceof Closure closure
                && closure.prototype().straight()
                && closure.environment() == libraryGlobals;
    }

    void run(ScriptOrFunction script, List<Bytes> keys, List<Bytes> arguments, ScriptHost host, RespWriter reply) {
        redis.serve(host);
        lua.allocateFrom(host.memory());
        lua.watchWith(() -> host.interruption().ifPresent(error -> {
            throw lua.abort(LuaTable.of(RedisLibrary.ERROR, error));
        }));
        try {
            Object result = Values.first(call(script, tableOf(keys), tableOf(arguments)));
            if (result instanceof LuaTable table && table.get(RedisLibrary.ERROR) instanceof String error) {
                throw new ScriptException(Messages.shortened(error), isCounted(table));
            }
            new ResultWriter(lua, reply, redis.protocol()).write(result, 0);
        } catch (LuaError error) {
            String place =
                    error.position().isEmpty() ? "" : " script: " + script.name() + ", on @" + error.position() + ".";
            throw new ScriptException(textOf(error) + place, isCounted(error.value()));
        } finally {
            redis.serve(null);
            globals.set("KEYS", Nil.NIL).set("ARGV", Nil.NIL);
        }
    }

    /** Runs the code of a library, and returns the functions that it registers. */
    List<ScriptOrFunction.Function> register(Closure chunk, MemoryBudget budget) {
        lua.allocateFrom(budget);
        Registration registration = new Registration(lua);
        LuaTable api = sealed(RedisLibrary.basics()
                .procedure("register_function", registration::register)
                .table());
        LuaTable forwarding = requireNonNull(libraryGlobals.metatable());
        long deadline = nanos.getAsLong() + LOAD_TIMEOUT.toNanos();
        lua.watchWith(() -> {
            budget.reserve(0);
            if (nanos.getAsLong() - deadline > 0) {
                throw lua.abort(LuaTable.of(RedisLibrary.ERROR, "ERR FUNCTION LOAD timeout"));
            }
        });
        forwarding.set("__index", sealed(LuaTable.of("redis", api).set("server", api)));
        try {
            lua.call(chunk);
            return registration.close();
        } catch (LuaError error) {
            throw ScriptException.of("Error registering functions: " + textOf(error));
        } finally {
            forwarding.set("__index", globals);
        }
    }

    private Object[] call(ScriptOrFunction script, LuaTable keys, LuaTable arguments) {
        if (script instanceof ScriptOrFunction.Script plain) {
            globals.set("KEYS", keys).set("ARGV", arguments);
            return lua.call(plain.code().in(globals));
        }
        return lua.call(((ScriptOrFunction.Function) script).code(), keys, arguments);
    }

    Closure compileLibrary(String code, MemoryBudget budget) {
        try {
            return Parser.parse(code, "user_function", budget).in(libraryGlobals);
        } catch (LuaError malformed) {
            throw ScriptException.of("Error compiling function: " + malformed.getMessage());
        }
    }

    /** Makes a table read-only, and reading what it lacks an error. */
    private static LuaTable sealed(LuaTable table) {
        LuaFunction missing = Library.builtIn("__index", in -> {
            throw in.lua()
                    .error("Script attempted to access nonexistent global variable '" + Messages.shortened(in.text(2))
                            + "'");
        });
        return table.setMetatable(LuaTable.of("__index", missing)).freeze();
    }

    private LuaTable tableOf(List<Bytes> words) {
        lua.reserve(MemoryUsage.ofTable(words.size(), 0));
        Object[] texts = new Object[words.size()];
        Arrays.setAll(texts, i -> {
            lua.reserve(MemoryUsage.ofString(words.get(i).length()));
            return words.get(i).latin1();
        });
        return new LuaTable(texts, 0);
    }

    private static String textOf(LuaError error) {
        if (error.value() instanceof LuaTable table) {
            return Messages.shortened(
                    Objects.requireNonNullElse(Values.toText(table.get(RedisLibrary.ERROR)), "ERR unknown error"));
        }
        return "ERR " + Messages.shortened(Values.describe(error.value()));
    }

    private static boolean isCounted(Object error) {
        return error instanceof LuaTable table
                && table.get(RedisLibrary.COUNTED).equals(true);
    }
}
