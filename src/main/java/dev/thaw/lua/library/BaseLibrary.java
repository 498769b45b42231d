package dev.thaw.lua.library;

import static dev.thaw.lua.Nil.NIL;

import dev.thaw.lua.Activation;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Numbers;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import dev.thaw.lua.syntax.Parser;
import dev.thaw.lua.tree.Closure;
import dev.thaw.lua.tree.Frame;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The global functions. */
final class BaseLibrary {
    private static final int MAX_RESULTS = 8000;
    private static final int MAX_CHUNK_NAME = 43;

    private BaseLibrary() {}

    static Library open() {
        Library base = new Library();
        LuaTable globals = base.table();
        LuaFunction next = Library.builtIn("next", BaseLibrary::next);
        LuaFunction nextInOrder = Library.builtIn("(for generator)", BaseLibrary::nextInOrder);
        return base.constant("_G", globals)
                .constant("_VERSION", "Lua 5.1")
                .constant("next", next)
                .multiple("pairs", in -> Values.of(next, in.table(1), NIL))
                .multiple("ipairs", in -> Values.of(nextInOrder, in.table(1), 0.0))
                .function("type", in -> Values.typeOf(in.any(1)))
                .function("tostring", BaseLibrary::tostring)
                .function("tonumber", BaseLibrary::tonumber)
                .multiple("select", BaseLibrary::select)
                .multiple("unpack", BaseLibrary::unpack)
                .function("rawequal", in -> Values.rawEquals(in.any(1), in.any(2)))
                .function("rawget", in -> in.table(1).get(in.any(2)))
                .function("rawset", BaseLibrary::rawset)
                .function("getmetatable", BaseLibrary::getmetatable)
                .function("setmetatable", BaseLibrary::setmetatable)
                .multiple("assert", BaseLibrary::assertTrue)
                .function("error", in -> {
                    throw errorOf(in);
                })
                .multiple("pcall", in -> protect(in.lua(), in.any(1), in.from(2), BaseLibrary::plainError))
                .multiple("xpcall", in -> xpcall(in, in.any(2)))
                .multiple(
                        "loadstring", in -> compile(in.lua(), in.text(1), in.has(2) ? in.text(2) : in.text(1), globals))
                .multiple("load", in -> compile(in.lua(), readPieces(in), in.has(2) ? in.text(2) : "=(load)", globals))
                .function(
                        "getfenv", in -> closureOf(in).map(Closure::environment).orElse(globals))
                .function("setfenv", BaseLibrary::setfenv)
                // Lua has no heap of its own here, so there is nothing to collect or to count.
                .function("collectgarbage", in -> 0.0)
                .function("gcinfo", in -> 0.0);
    }

    private static Object[] next(Inputs in) {
        Object[] entry = in.table(1).next(in.get(2));
        if (entry == null) {
            throw in.lua().raise("invalid key to 'next'");
        }
        return entry;
    }

    private static Object[] nextInOrder(Inputs in) {
        double index = in.number(2) + 1;
        Object value = in.table(1).at((int) index);
        return value == NIL ? Values.of() : Values.of(index, value);
    }

    private static Object tostring(Inputs in) {
        Object handler = Operators.metamethod(in.lua(), in.any(1), "__tostring");
        return handler == NIL
                ? Values.describe(in.get(1))
                : Values.first(in.lua().call(handler, in.get(1)));
    }

    private static Object tonumber(Inputs in) {
        long base = in.integer(2, 10);
        if (base == 10) {
            return Objects.<Object>requireNonNullElse(Values.toNumber(in.any(1)), NIL);
        }
        String numeral = in.text(1);
        in.check(base >= 2 && base <= 36, 2, "base out of range");
        if (numeral.length() > Numbers.MAX_NUMERAL_LENGTH) {
            return NIL;
        }
        String digits = numeral.strip();
        try {
            return new BigInteger(base == 16 ? digits.replaceFirst("^0[xX]", "") : digits, (int) base).doubleValue();
        } catch (NumberFormatException notANumber) {
            return NIL;
        }
    }

    private static Object[] select(Inputs in) {
        if (in.get(1) instanceof String text && text.startsWith("#")) {
            return Values.of(in.count() - 1.0);
        }
        long first = in.integer(1) < 0 ? in.count() + in.integer(1) : Math.min(in.integer(1), in.count());
        in.check(first >= 1, 1, "index out of range");
        return in.from((int) first + 1);
    }

    private static Object[] unpack(Inputs in) {
        LuaTable table = in.table(1);
        int first = in.index(2, 1);
        long count = Math.max(0, in.index(3, table.length()) - (long) first + 1);
        if (count >= MAX_RESULTS) {
            throw in.lua().error("too many results to unpack");
        }
        Object[] values = new Object[(int) count];
        Arrays.setAll(values, i -> table.at(first + i));
        return values;
    }

    private static Object rawset(Inputs in) {
        Object value = in.any(3);
        Operators.obstacleToSetting(in.table(1), in.get(2)).ifPresent(obstacle -> {
            throw in.lua().raise(obstacle);
        });
        return in.table(1).set(in.get(2), value, in.lua());
    }

    private static Object getmetatable(Inputs in) {
        Object mask = Operators.metamethod(in.lua(), in.any(1), "__metatable");
        return mask != NIL ? mask : Objects.<Object>requireNonNullElse(Operators.metatableOf(in.lua(), in.get(1)), NIL);
    }

    private static Object setmetatable(Inputs in) {
        LuaTable table = in.table(1);
        in.check(in.count() >= 2 && (!in.has(2) || in.get(2) instanceof LuaTable), 2, "nil or table expected");
        if (Operators.metamethod(in.lua(), table, "__metatable") != NIL) {
            throw in.lua().error("cannot change a protected metatable");
        }
        return in.writableTable(1).setMetatable(in.has(2) ? in.table(2) : null);
    }

    private static Object[] assertTrue(Inputs in) {
        if (!Values.isTrue(in.any(1))) {
            throw in.lua().error(in.has(2) ? in.text(2) : "assertion failed!");
        }
        return in.from(1);
    }

    private static LuaError errorOf(Inputs in) {
        int level = in.index(2, 1);
        String text = Values.toText(in.get(1));
        in.lua().reserveString(text == null ? 0 : text.length());
        return in.lua().raise(text != null && level > 0 ? in.lua().where(level) + text : in.get(1));
    }

    /** Redis's {@code pcall} gives the text of an error that is a table with an {@code err} field. */
    private static Object plainError(Object error) {
        return error instanceof LuaTable table && table.get("err") instanceof String text ? text : error;
    }

    private static Object[] xpcall(Inputs in, Object handler) {
        return protect(in.lua(), in.get(1), Values.of(), error -> {
            Object[] handled = protect(in.lua(), handler, Values.of(error), again -> "error in error handling");
            return handled.length > 1 ? handled[1] : NIL;
        });
    }

    private static Object[] protect(Lua lua, Object function, Object[] arguments, UnaryOperator<Object> onError) {
        try {
            return Values.prepend(true, lua.call(function, arguments));
        } catch (LuaError error) {
            if (!error.isCatchable()) {
                throw error;
            }
            return Values.of(false, onError.apply(error.value()));
        }
    }

    private static String readPieces(Inputs in) {
        TextBuilder source = new TextBuilder(in.lua());
        while (Values.first(in.lua().call(in.function(1))) instanceof String piece && !piece.isEmpty()) {
            source.append(piece);
        }
        return source.build();
    }

    private static Object[] compile(Lua lua, String source, String name, LuaTable globals) {
        String shown = name.substring(0, Math.min(name.length(), MAX_CHUNK_NAME))
                .lines()
                .findFirst()
                .orElse("");
        String chunk = shown.matches("[=@].+")
                ? shown.substring(1)
                : "[string \"" + shown + (shown.length() < name.length() ? "..." : "") + "\"]";
        try {
            return Values.of(Parser.parse(source, chunk, lua).in(globals));
        } catch (LuaError malformed) {
            return Values.of(NIL, malformed.value());
        }
    }

    /** The function that the first argument is, or that runs at that level. Empty for a built-in. */
    private static Optional<Closure> closureOf(Inputs in) {
        if (in.get(1) instanceof LuaFunction function) {
            return function instanceof Closure closure ? Optional.of(closure) : Optional.empty();
        }
        int level = in.index(1, 1);
        Activation call = in.lua().activation(level).orElseThrow(() -> in.bad(1, "invalid level"));
        return level > 0 && call instanceof Frame frame ? Optional.of(frame.closure()) : Optional.empty();
    }

    private static Object setfenv(Inputs in) {
        LuaTable environment = in.table(2);
        Closure closure =
                closureOf(in).orElseThrow(() -> in.lua().error("'setfenv' cannot change environment of given object"));
        closure.setEnvironment(environment);
        return closure;
    }
}
