package dev.thaw.lua.library;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Numbers;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads JSON into Lua values, with the errors of cjson. */
final class JsonReader {
    static final String ESCAPED = "\"\\/\b\f\n\r\t";
    static final String ESCAPE_LETTERS = "\"\\/bfnrt";

    private static final String PUNCTUATION = "{}[]:,";
    private static final List<String> PUNCTUATION_NAMES =
            List.of("T_OBJ_BEGIN", "T_OBJ_END", "T_ARR_BEGIN", "T_ARR_END", "T_COLON", "T_COMMA");
    private static final Pattern NUMBER = Pattern.compile(
            "[-+]?(0x[\\da-f]+|inf(inity)?|nan|(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?)", Pattern.CASE_INSENSITIVE);
    private static final Pattern STRICT_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d*)?([eE][-+]?\\d+)?");
    private static final Map<String, Object> WORDS = Map.of("true", true, "false", false, "null", Nil.NULL);

    private final Lua lua;
    private final String text;
    private final int maxDepth;
    private final boolean lenient;
    private int at;

    // The last token: where it starts, its name or what is wrong with it, and its value if it has one.
    private int start;
    private String kind = "";
    private @Nullable Object scalar;

    JsonReader(Lua lua, String text, int maxDepth, boolean lenient) {
        this.lua = lua;
        this.text = text;
        this.maxDepth = maxDepth;
        this.lenient = lenient;
    }

    Object read() {
        scan();
        Object value = value(1);
        scan();
        expect("T_END", "the end");
        return value;
    }

    private Object value(int depth) {
        lua.reserve(MemoryUsage.VALUE);
        if (scalar != null) {
            return scalar;
        }
        boolean isObject = kind.equals("T_OBJ_BEGIN");
        expect(isObject ? kind : "T_ARR_BEGIN", "value");
        if (depth > maxDepth) {
            throw lua.error("Found too many nested data structures (" + depth + ") at character " + at);
        }
        String end = isObject ? "T_OBJ_END" : "T_ARR_END";
        LuaTable table = new LuaTable();
        scan();
        for (double index = 1; !kind.equals(end); index++) {
            if (index > 1) {
                expect("T_COMMA", isObject ? "comma or object end" : "comma or array end");
                scan();
            }
            table.set(isObject ? key() : (Object) index, value(depth + 1), lua);
            scan();
        }
        return table;
    }

    private Object key() {
        expect("T_STRING", "object key string");
        Object key = requireNonNull(scalar);
        scan();
        expect("T_COLON", "colon");
        scan();
        return key;
    }

    private void expect(String wanted, String description) {
        if (!kind.equals(wanted)) {
            throw lua.error("Expected " + description + " but found " + kind + " at character " + (start + 1));
        }
    }

    private void scan() {
        while (at < text.length() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        start = at;
        scalar = null;
        if (at == text.length()) {
            kind = "T_END";
        } else if (PUNCTUATION.indexOf(text.charAt(at)) >= 0) {
            kind = PUNCTUATION_NAMES.get(PUNCTUATION.indexOf(text.charAt(at++)));
        } else {
            kind = text.charAt(at) == '"' ? scanString() : scanWordOrNumber();
        }
    }

    private String scanWordOrNumber() {
        for (Map.Entry<String, Object> word : WORDS.entrySet()) {
            if (text.startsWith(word.getKey(), at)) {
                at += word.getKey().length();
                scalar = word.getValue();
                return scalar == Nil.NULL ? "T_NULL" : "T_BOOLEAN";
            }
        }
        Matcher number = NUMBER.matcher(text).region(at, text.length());
        if (text.charAt(at) == '.'
                || !number.lookingAt()
                || number.end() - at > Numbers.MAX_NUMERAL_LENGTH
                || !(lenient || STRICT_NUMBER.matcher(number.group()).matches())) {
            return "-0123456789".indexOf(text.charAt(at)) >= 0 ? "invalid number" : "invalid token";
        }
        at = number.end();
        scalar = Objects.requireNonNullElse(Numbers.parse(number.group()), Double.NaN);
        return "T_NUMBER";
    }

    private String scanString() {
        TextBuilder value = new TextBuilder(lua);
        for (at++; at < text.length() && text.charAt(at) != '"'; ) {
            int escape = at + 1 < text.length() ? ESCAPE_LETTERS.indexOf(text.charAt(at + 1)) : -1;
            if (text.charAt(at) != '\\') {
                value.append(text.charAt(at++));
            } else if (escape >= 0) {
                value.append(ESCAPED.charAt(escape));
                at += 2;
            } else if (!appendUnicode(value)) {
                start = at;
                return text.startsWith("\\u", at) ? "invalid unicode escape code" : "invalid escape code";
            }
        }
        if (at == text.length()) {
            start = at;
            return "unexpected end of string";
        }
        at++;
        scalar = value.build();
        return "T_STRING";
    }

    /** One escape, or a pair of surrogates, as UTF-8. */
    private boolean appendUnicode(TextBuilder value) {
        int first = unitAt(at);
        boolean paired = first >= 0
                && Character.isHighSurrogate((char) first)
                && Character.isLowSurrogate((char) unitAt(at + 6));
        if (first < 0 || (Character.isSurrogate((char) first) && !paired)) {
            return false;
        }
        value.append(Bytes.of(
                        Character.toString(paired ? Character.toCodePoint((char) first, (char) unitAt(at + 6)) : first))
                .latin1());
        at += paired ? 12 : 6;
        return true;
    }

    private int unitAt(int index) {
        boolean wellFormed = text.startsWith("\\u", index)
                && index + 6 <= text.length()
                && text.substring(index + 2, index + 6).chars().allMatch(HexFormat::isHexDigit);
        return wellFormed ? HexFormat.fromHexDigits(text, index + 2, index + 6) : -1;
    }
}
