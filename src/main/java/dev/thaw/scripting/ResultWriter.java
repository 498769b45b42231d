package dev.thaw.scripting;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.RespWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes what a script returns as its reply. It looks past metatables, so no more of the script can run. */
record ResultWriter(Lua lua, RespWriter reply, Protocol scriptProtocol) {
    private static final int MAX_DEPTH = 1000;
    private static final LuaTable.Name ERROR = LuaTable.Name.of(RedisLibrary.ERROR);

    // This recurses a thousand deep on a thread with an ordinary stack, so whatever can be is done in other methods.
    void write(Object value, int depth) {
        if (writeIfSimple(value, depth)) {
            return;
        }
        LuaTable table = (LuaTable) value;
        List<Object> parts = beginMapOrSet(table);
        int length = parts == null ? beginArray(table) : parts.size();
        for (int i = 0; i < length; i++) {
            write(parts == null ? table.at(i + 1) : parts.get(i), depth + 1);
        }
    }

    /** Returns false, having written nothing, for a table that stands for a collection. */
    private boolean writeIfSimple(Object value, int depth) {
        lua.step();
        if (depth > MAX_DEPTH) {
            reply.error("ERR reached lua stack limit");
        } else if (value instanceof String text) {
            lua.reserveString(text.length());
            reply.bulk(text);
        } else if (value instanceof Double number) {
            reply.integer(Math.abs(number) < 0x1p63 ? number.longValue() : Long.MIN_VALUE); // As C's cast does on x86.
        } else if (value instanceof LuaTable table) {
            return writeIfTagged(table);
        } else if (value instanceof Boolean truth && scriptProtocol == Protocol.RESP3) {
            reply.truth(truth);
        } else if (value.equals(true)) {
            reply.integer(1);
        } else {
            reply.nil();
        }
        return true;
    }

    private boolean writeIfTagged(LuaTable table) {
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
            lua.reserve(2 * MemoryUsage.ofString(text.length()));
            reply.verbatim(Messages.shortened(format), Bytes.ofLatin1(text));
        } else {
            return false;
        }
        return true;
    }

    /** Returns what is to follow, or null if the table is neither. */
    private @Nullable List<Object> beginMapOrSet(LuaTable table) {
        if (table.get("map") instanceof LuaTable map) {
            List<Object> keys = map.keys(lua);
            lua.reserve(MemoryUsage.ofList(2L * keys.size()));
            List<Object> halves = new ArrayList<>(2 * keys.size());
            keys.forEach(key -> Collections.addAll(halves, key, map.get(key)));
            reply.map(keys.size());
            return halves;
        }
        if (table.get("set") instanceof LuaTable set) {
            List<Object> members = set.keys(lua);
            reply.set(members.size());
            return members;
        }
        return null;
    }

    /** Returns the length. An array ends at its first nil. */
    private int beginArray(LuaTable table) {
        int length = 0;
        while (table.at(length + 1) != Nil.NIL) {
            length++;
        }
        reply.array(length);
        return length;
    }
}
