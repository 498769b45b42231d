package dev.thaw.lua.library;

import dev.thaw.lua.Lua;

/** A string that a built-in is putting together. It asks for its memory before it grows, and never grows too long. */
final class TextBuilder {
    private final Lua lua;
    private final StringBuilder text = new StringBuilder();

    TextBuilder(Lua lua) {
        this.lua = lua;
    }

    int length() {
        return text.length();
    }

    TextBuilder append(char character) {
        makeRoom(1);
        text.append(character);
        return this;
    }

    TextBuilder append(String more) {
        makeRoom(more.length());
        text.append(more);
        return this;
    }

    TextBuilder append(String source, int from, int to) {
        makeRoom(to - from);
        text.append(source, from, to);
        return this;
    }

    String build() {
        lua.reserveString(text.length());
        return text.toString();
    }

    private void makeRoom(int count) {
        if (count > text.capacity() - text.length()) {
            long needed = (long) text.length() + count;
            lua.checkLength(needed);
            lua.reserve(Math.max(needed, 2L * text.capacity()));
            text.ensureCapacity((int) needed);
        }
    }
}
