package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.MemoryUsage;
import java.util.Arrays;

/** The results of a built-in that may have any number of them. It asks for its memory before it grows. */
final class ValueList {
    private final Lua lua;
    private Object[] values = new Object[4];
    private int size;

    ValueList(Lua lua) {
        this.lua = lua;
    }

    int size() {
        return size;
    }

    void add(Object value) {
        lua.reserve(MemoryUsage.VALUE);
        values = size == values.length ? copyOfLength(2 * size) : values;
        values[size++] = value;
    }

    Object removeLast() {
        return values[--size];
    }

    Object[] toArray() {
        return copyOfLength(size);
    }

    private Object[] copyOfLength(int length) {
        lua.reserve(MemoryUsage.ofList(length));
        return Arrays.copyOf(values, length);
    }
}
