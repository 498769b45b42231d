package dev.thaw.lua.tree;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Nil;
import dev.thaw.lua.Operators;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A field of a table, or a global, which is a field of the function's environment.
 *
 * @param field the key, where that is a constant string
 */
public record Index(Expression object, Expression key, LuaTable.@Nullable Name field, int line)
        implements Expression.Variable {
    private static final Expression ENVIRONMENT = frame -> frame.closure.environment();

    public static Index of(Expression object, Expression key, int line) {
        return new Index(
                object,
                key,
                key instanceof Constant constant && constant.value() instanceof String text
                        ? LuaTable.Name.of(text)
                        : null,
                line);
    }

    public static Index global(String name, int line) {
        return of(ENVIRONMENT, new Constant(name), line);
    }

    /** The dotted name, such as {@code math.floor}, if this is a global or a constant field of one. */
    public Optional<String> globalPath() {
        if (field == null || object.equals(ENVIRONMENT)) {
            return Optional.ofNullable(field).map(LuaTable.Name::text);
        }
        String last = field.text();
        return object instanceof Index outer && outer.object.equals(ENVIRONMENT)
                ? outer.globalPath().map(path -> path + "." + last)
                : Optional.empty();
    }

    @Override
    public Object evaluate(Frame frame) {
        Object target = object.evaluate(frame);
        Object wanted = key.evaluate(frame);
        if (target instanceof LuaTable table) {
            Object value = field == null ? table.get(wanted) : table.get(field);
            if (value != Nil.NIL || table.metatable() == null) {
                return value;
            }
        }
        frame.reach(line);
        return Operators.index(frame.lua, target, wanted, object);
    }

    @Override
    public void assign(Frame frame, Object value) {
        resolve(frame).accept(value);
    }

    @Override
    public Consumer<Object> resolve(Frame frame) {
        Object target = object.evaluate(frame);
        Object wanted = key.evaluate(frame);
        return value -> {
            frame.reach(line);
            Operators.assign(frame.lua, target, wanted, value, object);
        };
    }

    @Override
    public Optional<String> name() {
        return Optional.of(
                (object.equals(ENVIRONMENT) ? "global '" : "field '") + (field == null ? "?" : field.text()) + "'");
    }
}
