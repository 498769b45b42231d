package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Numbers;
import dev.thaw.lua.Values;
import java.util.HexFormat;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code cjson}: its settings, and the writing of JSON. Strings pass byte for byte, so no JSON library would do. */
final class JsonLibrary {
    private static final int MAX_DEPTH = 1000;

    private boolean convertsSparse;
    private int sparseRatio = 2;
    private int sparseSafe = 10;
    private int encodeDepth = MAX_DEPTH;
    private int decodeDepth = MAX_DEPTH;
    private int precision = 14;
    private boolean keepsBuffer = true;
    private boolean encodesNonFinite;
    private boolean decodesNonFinite = true;

    LuaTable open() {
        return new Library()
                .constant("null", Nil.NULL)
                .constant("_NAME", "cjson")
                .constant("_VERSION", "2.1.0")
                .function("new", in -> new JsonLibrary().open())
                .function("encode", this::encode)
                .function(
                        "decode",
                        in -> new JsonReader(in.lua(), only(in).text(1), decodeDepth, decodesNonFinite).read())
                .function("encode_max_depth", in -> {
                    encodeDepth = setting(in, 1, encodeDepth, 1, Integer.MAX_VALUE);
                    return (double) encodeDepth;
                })
                .function("decode_max_depth", in -> {
                    decodeDepth = setting(in, 1, decodeDepth, 1, Integer.MAX_VALUE);
                    return (double) decodeDepth;
                })
                .function("encode_number_precision", in -> {
                    precision = setting(in, 1, precision, 1, 14);
                    return (double) precision;
                })
                .function("encode_keep_buffer", in -> keepsBuffer = setting(in, keepsBuffer))
                .function("encode_invalid_numbers", in -> encodesNonFinite = setting(in, encodesNonFinite))
                .function("decode_invalid_numbers", in -> decodesNonFinite = setting(in, decodesNonFinite))
                .multiple("encode_sparse_array", this::setSparseness)
                .table();
    }

    private Object[] setSparseness(Inputs in) {
        convertsSparse = setting(in, convertsSparse);
        sparseRatio = setting(in, 2, sparseRatio, 0, Integer.MAX_VALUE);
        sparseSafe = setting(in, 3, sparseSafe, 0, Integer.MAX_VALUE);
        return Values.of(convertsSparse, (double) sparseRatio, (double) sparseSafe);
    }

    private static int setting(Inputs in, int position, int present, int min, int max) {
        long value = in.integer(position, present);
        in.check(value >= min && value <= max, 1, "expected integer between " + min + " and " + max);
        return (int) value;
    }

    private static boolean setting(Inputs in, boolean present) {
        return in.has(1) ? Values.isTrue(in.get(1)) && !in.get(1).equals("off") : present;
    }

    private static Inputs only(Inputs in) {
        in.check(in.count() == 1, 1, "expected 1 argument");
        return in;
    }

    private Object encode(Inputs in) {
        TextBuilder out = new TextBuilder(in.lua());
        write(in.lua(), out, only(in).get(1), 0);
        return out.build();
    }

    // Writes a value as JSON. This recurses a thousand deep on a thread with an ordinary stack, so other methods do all
    // that they can, to keep its frame small.
    private void write(Lua lua, TextBuilder out, Object value, int depth) {
        if (!(value instanceof LuaTable table)) {
            writeScalar(lua, out, value);
            return;
        }
        List<Object> keys = keysAtDepth(lua, table, depth + 1);
        int length = arrayLength(lua, table, keys);
        out.append(length > 0 ? '[' : '{');
        for (int i = 0; i < (length > 0 ? length : keys.size()); i++) {
            write(lua, out, beginItem(lua, out, table, i, length > 0 ? null : keys.get(i)), depth + 1);
        }
        out.append(length > 0 ? ']' : '}');
    }

    private void writeScalar(Lua lua, TextBuilder out, Object value) {
        if (value instanceof String text) {
            writeString(out, text);
        } else if (value instanceof Double number) {
            out.append(textOf(lua, number));
        } else if (value instanceof LuaFunction) {
            throw refusal(lua, value, "type not supported");
        } else {
            out.append(value instanceof Boolean ? value.toString() : "null");
        }
    }

    private List<Object> keysAtDepth(Lua lua, LuaTable table, int depth) {
        if (depth > encodeDepth) {
            throw lua.error("Cannot serialise, excessive nesting (" + depth + ")");
        }
        return table.keys(lua);
    }

    /** Writes what comes before an item's value, and returns that value. An item of an array has no key. */
    private Object beginItem(Lua lua, TextBuilder out, LuaTable table, int index, @Nullable Object key) {
        lua.step();
        if (index > 0) {
            out.append(',');
        }
        if (key == null) {
            return table.at(index + 1);
        }
        writeString(out, nameOf(lua, key));
        out.append(':');
        return table.get(key);
    }

    /** The length of a table as a JSON array: its highest key if all are positive integers, or else 0. */
    private int arrayLength(Lua lua, LuaTable table, List<Object> keys) {
        IntSummaryStatistics indexes = keys.stream().mapToInt(LuaTable::indexOf).summaryStatistics();
        if (keys.isEmpty() || indexes.getMin() == 0) {
            return 0;
        }
        boolean sparse = sparseRatio > 0 && indexes.getMax() > Math.max(sparseSafe, (long) keys.size() * sparseRatio);
        if (sparse && !convertsSparse) {
            throw refusal(lua, table, "excessively sparse array");
        }
        return sparse ? 0 : indexes.getMax();
    }

    private String nameOf(Lua lua, Object key) {
        if (key instanceof String name) {
            return name;
        }
        if (key instanceof Double number) {
            return textOf(lua, number);
        }
        throw refusal(lua, key, "table key must be a number or string");
    }

    private String textOf(Lua lua, double number) {
        if (!Double.isFinite(number) && !encodesNonFinite) {
            throw refusal(lua, number, "must not be NaN or Inf");
        }
        return Double.isNaN(number)
                ? "nan"
                : precision == 14 ? Numbers.format(number) : Numbers.format(number, 'g', precision, false);
    }

    private static void writeString(TextBuilder out, String text) {
        out.append('"');
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            int escape = JsonReader.ESCAPED.indexOf(next);
            if (escape >= 0) {
                out.append('\\').append(JsonReader.ESCAPE_LETTERS.charAt(escape));
            } else if (next < ' ' || next == 127) {
                out.append("\\u").append(HexFormat.of().toHexDigits(next));
            } else {
                out.append(next);
            }
        }
        out.append('"');
    }

    private static LuaError refusal(Lua lua, Object value, String reason) {
        return lua.error("Cannot serialise " + Values.typeOf(value) + ": " + reason);
    }
}
