package dev.thaw.lua.tree;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Operators;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code { a, b, key = c }}. */
public record TableConstructor(List<Item> items, int positionalCount, int line) implements Expression {
    /** An item of the constructor. One with no key takes the next position. */
    public record Item(@Nullable Expression key, Expression value) {}

    @Override
    public Object evaluate(Frame frame) {
        Expression.Multiple open = openEnd();
        frame.lua.reserve(MemoryUsage.ofTable(positionalCount, items.size() - positionalCount));
        Object[] array = new Object[positionalCount - (open == null ? 0 : 1)];
        Arrays.fill(array, Nil.NIL);
        LuaTable table = new LuaTable(array, items.size() - positionalCount);
        int position = 0;
        for (int i = 0; i < items.size() - (open == null ? 0 : 1); i++) {
            Item item = items.get(i);
            if (item.key == null) {
                table.setAt(++position, item.value.evaluate(frame), frame.lua);
            } else {
                Object key = item.key.evaluate(frame);
                Object value = item.value.evaluate(frame);
                frame.reach(line);
                Operators.assign(frame.lua, table, key, value, Operators.UNNAMED);
            }
        }
        if (open != null) {
            Object[] rest = open.evaluateAll(frame);
            table.extendArray(position + rest.length, frame.lua);
            for (Object value : rest) {
                table.setAt(++position, value, frame.lua);
            }
        }
        return table;
    }

    private Expression.@Nullable Multiple openEnd() {
        Item last = items.isEmpty() ? null : items.get(items.size() - 1);
        return last != null && last.key == null && last.value instanceof Expression.Multiple multiple ? multiple : null;
    }
}
