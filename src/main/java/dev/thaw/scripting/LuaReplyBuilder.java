package dev.thaw.scripting;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Values;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes a command's reply as a Lua value, with no bytes in between. */
final class LuaReplyBuilder implements ReplyWriter {
    /** A collection whose items are still coming, and how it becomes a value. */
    private static final class Open {
        final Object[] items;
        final Function<Object[], Object> finish;
        final @Nullable Open outer;
        int filled;

        Open(int size, Function<Object[], Object> finish, @Nullable Open outer) {
            this.items = new Object[size];
            this.finish = finish;
            this.outer = outer;
        }
    }

    private static final int GRANT_PER_WORD = 2 * MemoryUsage.VALUE;

    private final Protocol protocol;
    private final MemoryBudget budget;
    private long granted;
    private @Nullable Open open;
    private Object result = Nil.NIL;

    /**
     * A reply in proportion to the words of its request is never refused, since a handler may write it after its
     * changes.
     */
    LuaReplyBuilder(Protocol protocol, MemoryBudget budget, int words) {
        this.budget = budget;
        this.granted = GRANT_PER_WORD * (2L + words);
        this.protocol = protocol;
    }

    Object result() {
        return result;
    }

    @Override
    public Protocol protocol() {
        return protocol;
    }

    @Override
    public ReplyWriter status(String text) {
        return add(LuaTable.of("ok", text));
    }

    @Override
    public ReplyWriter error(String text) {
        return add(LuaTable.of(RedisLibrary.ERROR, text));
    }

    @Override
    public ReplyWriter integer(long number) {
        return add((double) number);
    }

    @Override
    public ReplyWriter decimal(Bytes digits) {
        return isResp3() ? add(LuaTable.of("double", Doubles.parseSaturating(digits))) : bulk(digits);
    }

    @Override
    public ReplyWriter bulk(Bytes bytes) {
        return add(textOf(bytes));
    }

    @Override
    public ReplyWriter verbatim(Bytes text) {
        return isResp3()
                ? add(LuaTable.of(
                        "verbatim_string", LuaTable.of("string", textOf(text)).set("format", "txt")))
                : bulk(text);
    }

    @Override
    public ReplyWriter nil() {
        return add(isResp3() ? Nil.NIL : false);
    }

    @Override
    public ReplyWriter nilArray() {
        return nil();
    }

    @Override
    public ReplyWriter array(long size) {
        return begin(size, items -> new LuaTable(items, 0));
    }

    @Override
    public ReplyWriter set(long size) {
        return isResp3() ? begin(size, items -> LuaTable.of("set", keyed(items, 1))) : array(size);
    }

    @Override
    public ReplyWriter map(long size) {
        return isResp3() ? begin(2 * size, items -> LuaTable.of("map", keyed(items, 2))) : array(2 * size);
    }

    @Override
    public ReplyWriter push(long size) {
        return array(size);
    }

    private boolean isResp3() {
        return protocol == Protocol.RESP3;
    }

    private void reserve(long bytes) {
        granted -= bytes;
        if (granted < 0) {
            budget.reserve(bytes);
        }
    }

    private String textOf(Bytes bytes) {
        reserve(MemoryUsage.ofString(bytes.length()));
        return bytes.latin1();
    }

    private LuaTable keyed(Object[] items, int stride) {
        LuaTable table = new LuaTable();
        for (int i = 0; i < items.length; i += stride) {
            table.set(items[i], stride == 1 ? true : items[i + 1], budget);
        }
        return table;
    }

    private ReplyWriter begin(long size, Function<Object[], Object> finish) {
        if (size == 0) {
            return add(finish.apply(Values.of()));
        }
        reserve(MemoryUsage.ofTable(size, 0));
        open = new Open(Math.toIntExact(size), finish, open);
        return this;
    }

    private ReplyWriter add(Object value) {
        reserve(MemoryUsage.VALUE);
        Open innermost = open;
        if (innermost == null) {
            result = value;
            return this;
        }
        innermost.items[innermost.filled++] = value;
        if (innermost.filled < innermost.items.length) {
            return this;
        }
        open = innermost.outer;
        return add(innermost.finish.apply(innermost.items));
    }
}
