package dev.thaw.lua;

import static dev.thaw.lua.Nil.NIL;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The types and conversions of Lua values, as far as they need no metamethods. */
public final class Values {
    private Values() {}

    public static boolean isTrue(Object value) {
        return value != NIL && !(value instanceof Boolean truth && !truth);
    }

    public static Object first(Object[] values) {
        return values.length == 0 ? NIL : values[0];
    }

    public static Object[] of(Object... values) {
        return values;
    }

    public static Object[] prepend(Object head, Object[] rest) {
        Object[] all = new Object[rest.length + 1];
        all[0] = head;
        System.arraycopy(rest, 0, all, 1, rest.length);
        return all;
    }

    public static String typeOf(Object value) {
        if (value instanceof Nil) {
            return value == NIL ? "nil" : "userdata";
        }
        if (value instanceof String || value instanceof Double) {
            return value instanceof String ? "string" : "number";
        }
        return value instanceof Boolean ? "boolean" : value instanceof LuaTable ? "table" : "function";
    }

    public static boolean rawEquals(Object left, Object right) {
        return (left instanceof Double a && right instanceof Double b)
                ? a.doubleValue() == b.doubleValue()
                : left.equals(right);
    }

    /** A number, or a string that reads as one. */
    public static @Nullable Double toNumber(Object value) {
        return value instanceof Double number ? number : value instanceof String text ? Numbers.parse(text) : null;
    }

    /** A string, or a number as it prints. */
    public static @Nullable String toText(Object value) {
        return value instanceof String text ? text : value instanceof Double number ? Numbers.format(number) : null;
    }

    /** What {@code tostring} gives where there is no metamethod. */
    public static String describe(Object value) {
        if (value == NIL || value instanceof Boolean) {
            return value == NIL ? "nil" : value.toString();
        }
        String text = toText(value);
        return text != null
                ? text
                : typeOf(value) + ": 0x" + HexFormat.of().toHexDigits(System.identityHashCode(value));
    }
}
