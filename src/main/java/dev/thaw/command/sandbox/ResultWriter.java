package dev.thaw.command.sandbox;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.Footprints;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Nil;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.RespWriter;
import java.util.List;

/** Writes what a script returns as its reply. It looks past metatables, so no more of the script can run. */
record ResultWriter(Lua lua, RespWriter reply, Protocol scriptProtocol) {
    private static final int MAX_DEPTH = 1000;
    private static final LuaTable.Name ERROR = LuaTable.Name.of(RedisLibrary.ERROR);

    void write(Object value, int depth) {
        lua.step();
        if (depth > MAX_DEPTH) {
            reply.error("ERR reached lua stack limit");
        } else if (value instanceof String text) {
            lua.reserveString(text.length());
            reply.bulk(text);
        } else if (value instanceof Double number) {
            reply.integer(Math.abs(number) < 0x1p63 ? number.longValue() : Long.MIN_VALUE); // As C's cast does on x86.
        } else if (value instanceof LuaTable table) {
            writeTable(table, depth + 1);
        } else if (value instanceof Boolean truth && scriptProtocol == Protocol.RESP3) {
            reply.truth(truth);
        } else if (value.equals(true)) {
            reply.integer(1);
        } else {
            reply.nil();
        }
    }

    private void writeTable(LuaTable table, int depth) {
        if (table.get(ERROR) instanceof String text) {
            reply.error(Messages.shortened(text));
        } else if (table.get("ok") instanceof String text) {
            reply.status(Messages.shortened(text));
        } else if (table.get("double") instanceof Double number) {
            reply.decimal(number);
        } else if (table.get("big_number") instanceof String digits) {
            lua.reserve(3L * digits.length());
            reply.bigNumber(digits);
        } else if (table.get("verbatim_string") instanceof LuaTable parts
                && parts.get("format") instanceof String format
                && parts.get("string") instanceof String text) {
            lua.reserve(2 * Footprints.ofString(text.length()));
            reply.verbatim(Messages.shortened(format), Bytes.ofLatin1(text));
        } else if (table.get("map") instanceof LuaTable map) {
            reply.map(map.keys(lua).size());
            map.forEach((key, value) -> List.of(key, value).forEach(half -> write(half, depth)));
        } else if (table.get("set") instanceof LuaTable set) {
            reply.set(set.keys(lua).size());
            set.forEach((key, value) -> write(key, depth));
        } else {
            writeArray(table, depth);
        }
    }

    /** An array ends at its first nil. */
    private void writeArray(LuaTable table, int depth) {
        int length = 0;
        while (table.at(length + 1) != Nil.NIL) {
            length++;
        }
        reply.array(length);
        for (int index = 1; index <= length; index++) {
            write(table.at(index), depth);
        }
    }
}
