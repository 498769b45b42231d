package dev.thaw.lua.library;

import static dev.thaw.lua.Nil.NIL;

import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code table}. */
final class TableLibrary {
    private TableLibrary() {}

    static LuaTable open() {
        return new Library()
                .function("concat", TableLibrary::concat)
                .procedure("insert", TableLibrary::insert)
                .multiple("remove", TableLibrary::remove)
                .procedure("sort", TableLibrary::sort)
                .function("getn", in -> (double) in.table(1).length())
                .function(
                        "maxn",
                        in -> in.table(1).keys(in.lua()).stream()
                                .mapToDouble(key -> key instanceof Double number ? number : 0)
                                .reduce(0, Math::max))
                .multiple("foreach", in -> visit(in, in.table(1).keys(in.lua()).stream()))
                .multiple(
                        "foreachi",
                        in -> visit(
                                in,
                                IntStream.rangeClosed(1, in.table(1).length()).mapToObj(index -> (double) index)))
                .table();
    }

    private static Object concat(Inputs in) {
        String separator = in.has(2) ? in.text(2) : "";
        LuaTable table = in.table(1);
        int last = in.index(4, table.length());
        TextBuilder joined = new TextBuilder(in.lua());
        for (long index = in.index(3, 1); index <= last; index++) {
            Object value = table.at((int) index);
            String text = Values.toText(value);
            if (text == null) {
                throw in.lua()
                        .error("invalid value (" + Values.typeOf(value) + ") at index " + index
                                + " in table for 'concat'");
            }
            joined.append(text).append(index < last ? separator : "");
        }
        return joined.build();
    }

    private static void insert(Inputs in) {
        LuaTable table = in.writableTable(1);
        if (in.count() != 2 && in.count() != 3) {
            throw in.lua().error("wrong number of arguments to 'insert'");
        }
        int end = table.length() + 1;
        int position = in.count() == 2 ? end : (int) in.number(2);
        // Shifting elements from far below 1 would be a long loop that the watchdog cannot stop.
        in.check(position >= 0, 2, "position out of bounds");
        for (int index = end; index > position; index--) {
            table.setAt(index, table.at(index - 1), in.lua());
        }
        table.setAt(position, in.get(in.count()), in.lua());
    }

    private static Object[] remove(Inputs in) {
        LuaTable table = in.writableTable(1);
        int last = table.length();
        int position = in.index(2, last);
        if (position < 1 || position > last) {
            return Values.of();
        }
        Object removed = table.at(position);
        for (int index = position; index <= last; index++) {
            table.setAt(index, index < last ? table.at(index + 1) : NIL, in.lua());
        }
        return Values.of(removed);
    }

    private static void sort(Inputs in) {
        LuaTable table = in.writableTable(1);
        BiPredicate<Object, Object> less = (left, right) -> in.has(2)
                ? Values.isTrue(Values.first(in.lua().call(in.function(2), left, right)))
                : Operators.isLess(in.lua(), left, right, false);
        in.lua().reserve(2 * MemoryUsage.ofList(table.length()));
        Object[] values =
                IntStream.rangeClosed(1, table.length()).mapToObj(table::at).toArray();
        try {
            // Called as a built-in, so that a failed comparison has no position, as in Lua.
            in.lua().call((LuaFunction) (lua, none) -> {
                Arrays.sort(values, (left, right) -> less.test(left, right) ? -1 : less.test(right, left) ? 1 : 0);
                return none;
            });
        } catch (IllegalArgumentException inconsistent) {
            throw in.lua().error("invalid order function for sorting");
        }
        for (int i = 0; i < values.length; i++) {
            table.setAt(i + 1, values[i], in.lua());
        }
    }

    /** Calls a function with each key and its value, until it returns something. */
    private static Object[] visit(Inputs in, Stream<Object> keys) {
        LuaFunction visitor = in.function(2);
        return keys.map(key ->
                        Values.first(in.lua().call(visitor, key, in.table(1).get(key))))
                .filter(result -> result != NIL)
                .limit(1)
                .toArray();
    }
}
