package dev.thaw.lua.library;

import static dev.thaw.lua.Nil.NIL;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaFunction;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Operators;
import dev.thaw.lua.Values;

/** {@code string}. */
final class StringLibrary {
    private static final int MAX_RESULTS = 8000;

    private StringLibrary() {}

    static LuaTable open() {
        return new Library()
                .function("len", in -> (double) in.text(1).length())
                .function("sub", in -> between(in.lua(), in.text(1), in.integer(2), in.integer(3, -1)))
                .function("lower", in -> shifted(textToRewrite(in), 'A', 'a'))
                .function("upper", in -> shifted(textToRewrite(in), 'a', 'A'))
                .function(
                        "reverse",
                        in -> new StringBuilder(textToRewrite(in)).reverse().toString())
                .function("rep", StringLibrary::rep)
                .multiple("byte", StringLibrary::bytes)
                .function("char", StringLibrary::characters)
                .function("format", Printf::format)
                .multiple("find", in -> search(in, true))
                .multiple("match", in -> search(in, false))
                .function("gmatch", StringLibrary::gmatch)
                .function("gfind", StringLibrary::gmatch)
                .multiple("gsub", StringLibrary::gsub)
                .function("dump", in -> {
                    throw in.lua().error("unable to dump given function");
                })
                .table();
    }

    /** A substring. Both ends count from 1, or from the end if negative, and are included. */
    private static String between(Lua lua, String text, long first, long last) {
        long from = Math.max(1, first < 0 ? text.length() + first + 1 : first);
        long to = Math.min(text.length(), last < 0 ? text.length() + last + 1 : last);
        return from > to ? "" : ByteStrings.slice(lua, text, (int) from - 1, (int) to);
    }

    /** The first argument, once there is room for a working copy of it and for a result of its length. */
    private static String textToRewrite(Inputs in) {
        String text = in.text(1);
        in.lua().reserve(2 * MemoryUsage.ofString(text.length()));
        return text;
    }

    // Changes the case of a string. Only ASCII letters have one.
    private static String shifted(String text, char from, char to) {
        StringBuilder result = new StringBuilder(text.length());
        text.chars()
                .forEach(next -> result.append((char) (next >= from && next < from + 26 ? next - from + to : next)));
        return result.toString();
    }

    private static Object rep(Inputs in) {
        String text = in.text(1);
        int count = (int) Math.max(0, in.number(2));
        in.lua().reserveString((long) text.length() * count);
        return text.repeat(count);
    }

    private static Object[] bytes(Inputs in) {
        long first = in.integer(2, 1);
        String part = between(in.lua(), in.text(1), first, in.integer(3, first));
        if (part.length() >= MAX_RESULTS) {
            throw in.lua().error("stack overflow (string slice too long)");
        }
        in.lua().reserve((long) MemoryUsage.VALUE * part.length());
        return part.chars().asDoubleStream().boxed().toArray();
    }

    private static Object characters(Inputs in) {
        TextBuilder text = new TextBuilder(in.lua());
        for (int i = 1; i <= in.count(); i++) {
            in.check(in.integer(i) >= 0 && in.integer(i) <= 255, i, "invalid value");
            text.append((char) in.integer(i));
        }
        return text.build();
    }

    private static Object[] search(Inputs in, boolean givesPlace) {
        String text = in.text(1);
        String pattern = in.text(2);
        long given = in.integer(3, 1);
        int from = (int) Math.max(0, Math.min(text.length(), given < 0 ? text.length() + given : given - 1));
        if (givesPlace
                && (Values.isTrue(in.get(4)) || pattern.chars().noneMatch(next -> "^$*+?.([%-".indexOf(next) >= 0))) {
            double start = text.indexOf(pattern, from);
            return start < 0 ? Values.of(NIL) : Values.of(start + 1, start + pattern.length());
        }
        PatternSearch search = new PatternSearch(in.lua(), text, pattern, true);
        if (!search.find(from)) {
            return Values.of(NIL);
        }
        return givesPlace
                ? Values.prepend(search.start() + 1.0, Values.prepend((double) search.end(), search.captures()))
                : search.capturesOrWhole();
    }

    private static Object gmatch(Inputs in) {
        PatternSearch search = new PatternSearch(in.lua(), in.text(1), in.text(2), false);
        return (LuaFunction) (lua, unused) -> search.findNext() ? search.capturesOrWhole() : Values.of();
    }

    private static Object[] gsub(Inputs in) {
        String text = in.text(1);
        PatternSearch search = new PatternSearch(in.lua(), text, in.text(2), true);
        Object rule = in.get(3);
        in.check(
                Values.toText(rule) != null || rule instanceof LuaTable || rule instanceof LuaFunction,
                3,
                "string/function/table expected");
        long limit = in.integer(4, Long.MAX_VALUE);
        TextBuilder result = new TextBuilder(in.lua());
        int copied = 0;
        double count = 0;
        for (; count < limit && search.findNext(); count++) {
            String replacement = replacementFor(in.lua(), search, rule);
            result.append(text, copied, search.start()).append(replacement);
            copied = search.end();
        }
        return Values.of(result.append(text, copied, text.length()).build(), count);
    }

    private static String replacementFor(Lua lua, PatternSearch match, Object rule) {
        String template = Values.toText(rule);
        if (template != null) {
            return expand(lua, template, match);
        }
        Object[] captures = match.capturesOrWhole();
        Object value = rule instanceof LuaTable
                ? Operators.index(lua, rule, captures[0], Operators.UNNAMED)
                : Values.first(lua.call(rule, captures));
        String text = Values.isTrue(value) ? Values.toText(value) : match.whole();
        if (text == null) {
            throw lua.error("invalid replacement value (a " + Values.typeOf(value) + ")");
        }
        return text;
    }

    private static String expand(Lua lua, String template, PatternSearch match) {
        TextBuilder text = new TextBuilder(lua);
        for (int i = 0; i < template.length(); i++) {
            boolean escaped = template.charAt(i) == '%';
            char next = !escaped ? template.charAt(i) : ++i < template.length() ? template.charAt(i) : '\0';
            if (!escaped || next < '0' || next > '9') {
                text.append(next);
            } else if (next - '0' > match.capturesOrWhole().length) {
                throw lua.error("invalid capture index");
            } else {
                text.append(next == '0' ? match.whole() : Values.describe(match.capturesOrWhole()[next - '1']));
            }
        }
        return text.build();
    }
}
