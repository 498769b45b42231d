package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Operators;

/** Reads MessagePack into Lua values. */
final class MessagePackReader {
    private static final int MAX_DEPTH = 1000;

    private final Lua lua;
    private final String data;
    private int at;

    MessagePackReader(Lua lua, String data, int offset) {
        this.lua = lua;
        this.data = data;
        this.at = offset;
    }

    int offset() {
        return at;
    }

    Object[] read(long limit) {
        ValueList values = new ValueList(lua);
        while (at < data.length() && values.size() < limit) {
            values.add(value(0));
        }
        return values.toArray();
    }

    private Object value(int depth) {
        if (depth > MAX_DEPTH) {
            throw lua.error("MessagePack is nested more than " + MAX_DEPTH + " deep.");
        }
        lua.reserve(MemoryUsage.VALUE);
        int tag = (int) unsigned(1);
        if (tag < 0x80 || tag >= 0xE0) {
            return (double) (byte) tag;
        }
        if (tag < 0xC0) {
            return tag < 0xA0 ? table(tag & 0x0F, tag < 0x90, depth) : text(tag & 0x1F);
        }
        return switch (tag) {
            case 0xC0 -> Nil.NIL;
            case 0xC2, 0xC3 -> tag == 0xC3;
            case 0xCA -> (double) Float.intBitsToFloat((int) unsigned(4));
            case 0xCB -> Double.longBitsToDouble(unsigned(8));
            case 0xCC, 0xCD, 0xCE, 0xCF, 0xD0, 0xD1, 0xD2, 0xD3 ->
                ByteStrings.toNumber(unsigned(1 << (tag & 3)), 1 << (tag & 3), tag >= 0xD0);
            case 0xD9, 0xDA, 0xDB -> text(unsigned(1 << (tag - 0xD9)));
            case 0xDC, 0xDD, 0xDE, 0xDF -> table(unsigned(2 << (tag & 1)), tag >= 0xDE, depth);
            default -> throw lua.error("Bad data format in input.");
        };
    }

    private LuaTable table(long size, boolean hasKeys, int depth) {
        LuaTable table = new LuaTable();
        for (long index = 1; index <= size; index++) {
            Operators.assign(
                    lua,
                    table,
                    hasKeys ? value(depth + 1) : (Object) (double) index,
                    value(depth + 1),
                    Operators.UNNAMED);
        }
        return table;
    }

    private String text(long length) {
        return ByteStrings.slice(lua, data, advance(length), at);
    }

    private long unsigned(int size) {
        return ByteStrings.get(data, advance(size), size, true);
    }

    /** Passes over some bytes, and returns where they start. */
    private int advance(long count) {
        if (count > data.length() - at) {
            throw lua.error("Missing bytes in input.");
        }
        at += (int) count;
        return at - (int) count;
    }
}
